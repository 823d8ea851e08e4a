using System.Reflection.PortableExecutable;
using SkiaSharp;

namespace SweepCluster.Reports.Plotting;

/// <summary>Inter, the one typeface of the figures and pages. It is built in, since a server may have no font at all.</summary>
internal static class Typeface
{
    public static byte[] File { get; } = Unpack("/Assets/Inter-Regular.ttf");

    public static SKTypeface Inter { get; } = SKTypeface.FromData(SKData.CreateCopy(File));

    // The package's assembly is read and never loaded, since Orleans inspects every loaded one. It keeps its files in one
    // resource: the resource's length, the index's length, a format version, the index and then the contents.
    private static byte[] Unpack(string wanted)
    {
        using var assembly = new PEReader(new MemoryStream(Assets.Bytes("inter")));
        var address = assembly.PEHeaders.CorHeader!.ResourcesDirectory.RelativeVirtualAddress;
        var resources = assembly.GetSectionData(address).GetReader();
        using var reader = new BinaryReader(new MemoryStream(resources.ReadBytes(resources.ReadInt32())));
        var indexLength = reader.ReadInt32();
        reader.BaseStream.Position += sizeof(int);
        var count = reader.ReadInt32();
        var (_, offset, length) = Enumerable
            .Range(0, count)
            .Select(_ => (Path: reader.ReadString(), Offset: reader.ReadInt32(), Length: reader.ReadInt32()))
            .First(entry => entry.Path == wanted);
        reader.BaseStream.Position = sizeof(int) + indexLength + offset;
        return reader.ReadBytes(length);
    }
}
