using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SweepCluster.Numerics.Simulation.Lanes;

/// <summary>The bits in a vector.</summary>
internal enum LaneWidth
{
    Scalar = 32,
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

internal static class LaneWidths
{
    /// <summary>The widest that this processor has. It has all the narrower ones too.</summary>
    public static LaneWidth Widest =>
        Avx512F.IsSupported ? LaneWidth.Bits512
        : Avx2.IsSupported ? LaneWidth.Bits256
        : Vector128.IsHardwareAccelerated ? LaneWidth.Bits128
        : LaneWidth.Scalar;
}
