using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using SweepCluster.Numerics;

namespace SweepCluster.UnitTests.Numerics;

public partial class LayerTests
{
    private const string Root = "SweepCluster.Numerics";

    private static readonly string[] Layers =
    [
        "Core",
        "Formulas",
        "Models",
        "Dynamics",
        "Linear",
        "Chains",
        "Simulation",
        "Methods",
        "Library",
    ];

    private static readonly (IType User, IType Used)[] Uses =
    [
        .. from type in new ArchLoader().LoadAssembly(typeof(Population).Assembly).Build().Types
        from dependency in type.Dependencies
        where IsOurs(type) && IsOurs(dependency.Target)
        select (type, dependency.Target),
    ];

    [Fact]
    public void A_folder_uses_only_those_above_it()
    {
        var layers = Uses.Select(use =>
            (use, User: LayerOf(use.User.Namespace.FullName), Used: LayerOf(use.Used.Namespace.FullName))
        );
        var upward = layers.Where(each => !MayUse(each.User, each.Used)).Select(each => $"{each.use.User} uses {each.use.Used}");

        Assert.False(upward.Any(), string.Join('\n', upward.Distinct()));
        Assert.Equal(Layers.Order(), layers.Select(each => each.User).Distinct().Order());
    }

    // The compiler leaves no trace of where a constant came from, and knows nothing of folders.
    [Fact]
    public void Each_file_has_its_folder_s_namespace_and_imports_none_below_it()
    {
        var source = Path.Combine(AppContext.BaseDirectory, "NumericsSource");
        var files = Directory.GetFiles(source, "*.cs", SearchOption.AllDirectories);

        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            var text = File.ReadAllText(file);
            var folders = Path.GetRelativePath(source, Path.GetDirectoryName(file)!).Split(Path.DirectorySeparatorChar);
            Assert.Contains($"namespace {(folders is ["Library"] ? Root : string.Join('.', [Root, .. folders]))};", text);
            var imported = Import().Matches(text).Select(import => import.Groups[1].Value);
            Assert.All(imported, name => Assert.True(MayUse(folders[0], Layers.Contains(name) ? name : "Library")));
        });
    }

    [Fact]
    public void The_built_in_model_is_known_only_where_it_is_offered()
    {
        var users = Uses.Where(use => IsBuiltIn(use.Used) && !IsBuiltIn(use.User)).Select(use => use.User.Name);

        Assert.Equal(["MethodCatalog", "ModelParts", "Population", "QsdOutput"], users.Distinct().Order());
    }

    private static bool IsOurs(IType type) => type.Namespace?.FullName.StartsWith(Root, StringComparison.Ordinal) == true;

    private static bool IsBuiltIn(IType type) => type.Namespace.FullName == $"{Root}.Methods.Allee";

    // The library's namespace is the offered one.
    private static string LayerOf(string space) => space == Root ? "Library" : space.Split('.')[2];

    // Linear knows nothing of models.
    private static bool MayUse(string user, string used) =>
        Layers.Take(Array.IndexOf(Layers, user) + 1).Contains(used) && (user != "Linear" || used is "Core" or "Linear");

    [GeneratedRegex(@"^using (?:static |\w+ = )?SweepCluster\.Numerics\.(\w+)", RegexOptions.Multiline)]
    private static partial Regex Import();
}
