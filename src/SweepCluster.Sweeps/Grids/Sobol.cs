namespace SweepCluster.Sweeps.Grids;

/// <summary>One dimension of Sobol's sequence, as binary fractions of 32 digits.</summary>
internal sealed class Sobol
{
    public const int DimensionLimit = 32;

    // Primitive polynomials over GF(2), a bit for each coefficient, and the initial direction numbers, from the second
    // dimension on: S. Joe and F. Y. Kuo, SIAM J. Sci. Comput. 30, 2635 (2008), table new-joe-kuo-6.21201.
    private static readonly (int Polynomial, uint[] Initial)[] Table =
    [
        (3, [1]),
        (7, [1, 3]),
        (11, [1, 3, 1]),
        (13, [1, 1, 1]),
        (19, [1, 1, 3, 3]),
        (25, [1, 3, 5, 13]),
        (37, [1, 1, 5, 5, 17]),
        (41, [1, 1, 5, 5, 5]),
        (47, [1, 1, 7, 11, 19]),
        (55, [1, 1, 5, 1, 1]),
        (59, [1, 1, 1, 3, 11]),
        (61, [1, 3, 5, 5, 31]),
        (67, [1, 3, 3, 9, 7, 49]),
        (91, [1, 1, 1, 15, 21, 21]),
        (97, [1, 3, 1, 13, 27, 49]),
        (103, [1, 1, 1, 15, 7, 5]),
        (109, [1, 3, 1, 15, 13, 25]),
        (115, [1, 1, 5, 5, 19, 61]),
        (131, [1, 3, 7, 11, 23, 15, 103]),
        (137, [1, 3, 7, 13, 13, 15, 69]),
        (143, [1, 1, 3, 13, 7, 35, 63]),
        (145, [1, 3, 5, 9, 1, 25, 53]),
        (157, [1, 3, 1, 13, 9, 35, 107]),
        (167, [1, 3, 1, 5, 27, 61, 31]),
        (171, [1, 1, 5, 11, 19, 41, 61]),
        (185, [1, 3, 5, 3, 3, 13, 69]),
        (191, [1, 1, 7, 13, 1, 19, 1]),
        (193, [1, 3, 7, 5, 13, 19, 59]),
        (203, [1, 1, 3, 9, 25, 29, 41]),
        (211, [1, 3, 5, 13, 23, 1, 55]),
        (213, [1, 3, 7, 3, 13, 59, 17]),
    ];

    private readonly uint[] directions = new uint[32];

    /// <param name="dimension">Counted from 0.</param>
    public Sobol(int dimension)
    {
        // The first dimension only reverses the index's digits.
        var (polynomial, initial) = dimension == 0 ? (0, [.. Enumerable.Repeat(1u, 32)]) : Table[dimension - 1];
        var degree = initial.Length;
        for (var k = 0; k < directions.Length; k++)
        {
            // v(k) = a₁·v(k−1) ⊕ … ⊕ aₛ·v(k−s) ⊕ v(k−s)/2ˢ, for the polynomial xˢ + a₁·xˢ⁻¹ + … + aₛ.
            directions[k] = k < degree ? initial[k] << (31 - k) : directions[k - degree] >> degree;
            for (var back = 1; k >= degree && back <= degree; back++)
            {
                directions[k] ^= (uint)((polynomial >> (degree - back)) & 1) * directions[k - back];
            }
        }
    }

    public uint this[uint index]
    {
        get
        {
            var digits = 0u;
            for (var k = 0; index != 0; k++, index >>= 1)
            {
                digits ^= (index & 1) * directions[k];
            }

            return digits;
        }
    }
}
