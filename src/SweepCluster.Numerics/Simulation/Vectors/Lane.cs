using static SweepCluster.Numerics.Simulation.Vectors.LaneOperation;

namespace SweepCluster.Numerics.Simulation.Vectors;

/// <summary>A double in each lane, as a <see cref="LaneProgram"/> will compute it. Its operators add to that program.</summary>
/// <param name="Place">That of its instruction; a plain number has no program until it is used.</param>
internal readonly record struct Lane(LaneProgram? Program, int Place, double Number = 0)
{
    private const long SignBit = long.MinValue;

    /// <summary>The mask that always holds.</summary>
    public static Lane True => OfBits(-1);

    public static Lane False => 0;

    public bool IsTrue => Program is null && BitConverter.DoubleToInt64Bits(Number) == -1;

    public static implicit operator Lane(double number) => new(null, -1, number);

    public static Lane operator +(Lane x, Lane y) => Apply(Add, x, y);

    public static Lane operator -(Lane x, Lane y) => Apply(Subtract, x, y);

    public static Lane operator *(Lane x, Lane y) => Apply(Multiply, x, y);

    public static Lane operator /(Lane x, Lane y) => Apply(Divide, x, y);

    public static Lane operator -(Lane x) => x ^ OfBits(SignBit);

    public static Lane operator <(Lane x, Lane y) => Apply(Less, x, y);

    public static Lane operator >(Lane x, Lane y) => y < x;

    public static Lane operator <=(Lane x, Lane y) => Apply(LessOrEqual, x, y);

    public static Lane operator >=(Lane x, Lane y) => y <= x;

    public static Lane operator &(Lane x, Lane y) =>
        x.IsTrue ? y
        : y.IsTrue ? x
        : Apply(And, x, y);

    public static Lane operator |(Lane x, Lane y) => x.IsTrue || y.IsTrue ? True : Apply(Or, x, y);

    public static Lane operator ^(Lane x, Lane y) => Apply(Xor, x, y);

    public static Lane operator ~(Lane x) => x ^ True;

    public static Lane operator <<(Lane x, int bits) => Apply(ShiftLeft, x, number: bits);

    public static Lane operator >>>(Lane x, int bits) => Apply(ShiftRight, x, number: bits);

    public static Lane OfBits(long bits) => BitConverter.Int64BitsToDouble(bits);

    /// <summary>x·y + z, rounded once.</summary>
    public static Lane Fma(Lane x, Lane y, Lane z) => Apply(MultiplyAdd, x, y, z);

    /// <summary>Of a mask: one value where it holds, and another elsewhere.</summary>
    public Lane Then(Lane value, Lane otherwise) => IsTrue ? value : Apply(Select, this, value, otherwise);

    /// <summary>Of a mask: it holds, and another does not.</summary>
    public Lane ButNot(Lane mask) => IsTrue ? ~mask : Apply(AndNot, this, mask);

    public Lane Is(Lane other) => Apply(Equal, this, other);

    /// <summary>For a finite term.</summary>
    public Lane PlusWhere(Lane mask, Lane term) => Fma(mask & 1, term, this);

    public Lane Abs() => this & OfBits(~SignBit);

    public Lane SquareRoot() => Apply(Sqrt, this);

    public Lane RoundDown() => Apply(Floor, this);

    /// <summary>NaN if either is.</summary>
    public Lane Lesser(Lane other) => Apply(Min, this, other);

    /// <inheritdoc cref="Lesser"/>
    public Lane Greater(Lane other) => Apply(Max, this, other);

    /// <summary>Quicker than <see cref="Lesser"/>. It stays NaN, and ignores a bound that is NaN.</summary>
    public Lane AtMost(Lane bound) => (this > bound).Then(bound, this);

    /// <inheritdoc cref="AtMost"/>
    public Lane AtLeast(Lane bound) => (this < bound).Then(bound, this);

    /// <summary>NaN where a mask does not hold.</summary>
    public Lane OnlyWhere(Lane mask) => mask.Then(this, double.NaN);

    public Lane PlusBits(Lane other) => Apply(AddBits, this, other);

    public Lane MinusBits(Lane other) => Apply(SubtractBits, this, other);

    public Lane Rotated(int bits) => Apply(RotateLeft, this, number: bits);

    private static Lane Apply(LaneOperation operation, Lane x, Lane? y = null, Lane? z = null, int number = 0) =>
        (x.Program ?? y?.Program ?? z?.Program ?? throw new InvalidOperationException("All the operands are plain numbers.")).Add(
            operation,
            x,
            y,
            z,
            number
        );
}
