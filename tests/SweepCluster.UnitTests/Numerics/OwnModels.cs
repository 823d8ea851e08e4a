using SweepCluster.Numerics.Chains;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>Models of one's own, written as a sweep file has them.</summary>
internal static class OwnModels
{
    public const string Schloegl = "{jump: 1, rate: 0.18*n*(n-1)+2200}, {jump: -1, rate: 0.00025*n*(n-1)*(n-2)+37.5*n}";
    public const string Sis = "{jump: 1, rate: 2*n*(1-n/200)}, {jump: -1, rate: n}";

    /// <summary>Passages of every kind that are short enough to simulate directly.</summary>
    public static Dictionary<string, ProblemAnalysis> Short =>
        new()
        {
            ["fixed groups"] = Problem($"{Allee(8)}, {{jump: 3, rate: 0.1}}", "target: 40"),
            ["geometric groups"] = Problem($"{Allee(12)}, {{jump: {{geometric: 3}}, rate: 0.1}}", "target: 150"),
            ["Poisson groups"] = Problem($"{Allee(8)}, {{jump: {{poisson: 2}}, rate: 0.1}}", "target: 40"),
            ["tabulated groups"] = Problem($"{Allee(8)}, {{jump: {{sizes: {{1: 0.7, 4: 0.3}}}}, rate: 0.1}}", "target: 40"),
            ["catastrophes"] = Problem("{jump: 1, rate: 100}, {jump: -n, rate: 1}", "target: 200"),
            ["an environment"] = Problem(Switching(6), "target: 30", "{values: [-1, 1], leave_rates: [0.1, 0.3]}"),
            ["extinction against groups"] = Problem(
                "{jump: {geometric: 2}, rate: 2}, {jump: -1, rate: n}",
                "start: 5\ntarget: 0\nmax_size: 9"
            ),
            ["even sizes only"] = Problem("{jump: 2, rate: 3}, {jump: -2, rate: n/2}", "target: 15"),
        };

    /// <summary>Births and deaths of the Allee model at B = 2, without immigration.</summary>
    public static string Allee(double n) => $"{{jump: 1, rate: 2*n^2/(n+{n})}}, {{jump: -1, rate: n}}";

    public static string Switching(double n, double r = 0.5) =>
        $"{{jump: 1, rate: {r} + 2*(1+0.2*e)*n^2/(n+{n})}}, {{jump: -1, rate: n}}";

    public static string Text(string events, string rest, string? environment = null) =>
        $"model:\n  events: [{events}]\n{(environment is null ? "" : $"  environment: {environment}\n")}{rest}";

    public static ProblemAnalysis Problem(string events, string rest, string? environment = null) =>
        SweepParser.Parse(Text(events, rest, environment), "x").Grid.Points(0, 1, Support.Token).Single().Analysis;
}
