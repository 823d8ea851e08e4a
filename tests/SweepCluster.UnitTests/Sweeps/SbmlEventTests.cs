using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;
using static SweepCluster.UnitTests.Sweeps.SbmlSamples;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>SBML's events, seen in Y and p, which nothing else changes. X falls from 10 to 0 well before t = 10.</summary>
public class SbmlEventTests
{
    [Theory]
    [InlineData("geq time 20", 1, 2, 2)]
    [InlineData("lt 20 time", 1, 2, 2)]
    [InlineData("geq time 0", 1, 1, 1)]
    [InlineData("or (lt 20 time 22) (geq time 30)", 1, 2, 3)]
    [InlineData("geq (minus time 5) 15", 1, 2, 2)]
    [InlineData("lt (rem time 10) 1", 2, 3, 4)]
    [InlineData("and (geq time 20) (eq X 0)", 1, 2, 2)]
    [InlineData("and (geq time 20) (gt X 0)", 1, 1, 1)]
    [InlineData("lt X 5", 2, 2, 2)]
    [InlineData("gt X 5", 1, 1, 1)]
    public void An_event_fires_each_time_that_its_trigger_becomes_true(string trigger, double at15, double at25, double at35) =>
        Assert.Equal([at15, at25, at35], Follow(With("", Event("add", trigger, "Y plus Y 1")), "Y", 15, 25, 35));

    [Theory]
    [InlineData("geq time 0")]
    [InlineData("gt X 5")]
    public void A_trigger_that_was_false_before_the_start_fires_at_once(string trigger)
    {
        var source = Event("add", trigger, "Y 7").Replace("<trigger>", "<trigger initialValue='false'>");

        Assert.Equal([7], Follow(With("", source), "Y", 0));
    }

    [Fact]
    public void A_delay_of_0_is_none()
    {
        var source = Event("add", "geq time 1", "Y 7").Replace("</event>", "<delay>[0]</delay></event>");

        Assert.Equal([7], Follow(With("", source), "Y", 1));
    }

    [Fact]
    public void An_assignment_to_a_concentration_is_multiplied_by_the_volume()
    {
        var document = Document("<species id='Y' compartment='cell' initialAmount='0'/>", Event("add", "geq time 1", "Y 3.5"));

        Assert.Equal([7], Follow(First(document), "Y", 1));
    }

    [Theory]
    [InlineData("geq time 20", "", 1)]
    [InlineData("geq time 20", " useValuesFromTriggerTime='false'", 5)]
    [InlineData("and (lt X 5) (eq Y 1)", "", 1)]
    public void Events_with_one_trigger_all_fire_on_the_values_that_SBML_gives_them(string trigger, string attribute, double copy)
    {
        var second = Event("copy", trigger, "Z Y").Replace("id='copy'", $"id='copy'{attribute}");
        var problem = With("", Species("Z", 0), Event("reset", trigger, "Y 5"), second);

        Assert.Equal([copy], Follow(problem, "Z", 25));
    }

    // Y goes from 1 to 5 in the same moment, by an event with another trigger that has its turn first.
    [Theory]
    [InlineData("gt X 0", "geq time 0", true, 1)]
    [InlineData("gt X 0", "geq time 0", false, 5)]
    [InlineData("leq X 4", "lt X 5", true, 1)]
    [InlineData("leq X 4", "lt X 5", false, 5)]
    [InlineData("geq time 2", "or (geq time 2) (geq time 3)", true, 1)]
    [InlineData("geq (times 2 time) 4", "geq time 2", true, 1)]
    [InlineData("geq (times 2 time) 4", "geq time 2", false, 5)]
    public void An_event_that_waits_for_its_turn_keeps_the_values_from_its_trigger_if_it_asks_to(
        string first,
        string second,
        bool usesOld,
        int copy
    )
    {
        var copying = Event("copy", second, "Z Y")
            .Replace("id='copy'", $"id='copy' useValuesFromTriggerTime='{(usesOld ? 1 : 0)}'");
        var problem = With("", Species("Z", 0), FromFalse(Event("reset", first, "Y 5")), FromFalse(copying));

        AssertInBothEngines(problem, "Z", copy);
    }

    [Theory]
    [InlineData("true", 1)]
    [InlineData("false", 0)]
    public void An_event_whose_trigger_is_undone_before_its_turn_fires_if_it_is_persistent(string persistent, int fired)
    {
        var second = Event("count", "and (lt X 5) (eq Y 1)", "Z 1").Replace("<trigger>", $"<trigger persistent='{persistent}'>");

        AssertInBothEngines(With("", Species("Z", 0), Event("reset", "lt X 5", "Y 5"), second), "Z", fired);
    }

    [Fact]
    public void An_event_whose_time_is_over_before_the_start_undoes_nothing()
    {
        string[] events =
        [
            "<parameter id='on'/>",
            FromFalse(Event("reset", "gt X 0", "Y 5")),
            Event("late", "geq time on", "Y plus Y 1"),
        ];

        AssertInBothEngines(With("on: 0", events), "Y", 5);
    }

    [Fact]
    public void Files_that_differ_in_a_rule_that_can_matter_are_not_the_same_problem()
    {
        ContentKey KeyOf(string trigger, string attribute) =>
            With(
                "",
                Species("Z", 0),
                Event("reset", "geq time 2", "Y 5"),
                Event("copy", trigger, "Z Y").Replace("id='copy'", $"id='copy' {attribute}")
            ).Problem.Key;

        const string Late = "useValuesFromTriggerTime='false'";

        Assert.NotEqual(KeyOf("or (eq time 1) (geq time 2)", ""), KeyOf("or (eq time 1) (geq time 2)", Late));
        Assert.Equal(KeyOf("geq time 3", ""), KeyOf("geq time 3", Late));
    }

    [Theory]
    [InlineData(20, 0.75, 0.75)]
    [InlineData(40, 0.75, 0.25)]
    public void A_parameter_set_at_times_has_the_value_that_came_last(double on, double at35, double at45)
    {
        string[] events = ["<parameter id='on'/>", Event("a", "geq time on", "p 0.25"), Event("b", "geq time 30", "p 0.75")];
        var problem = With(FormattableString.Invariant($"on: {on}"), events);

        Assert.Equal(["X", "Y"], problem.Model.Definition.Species);
        Assert.Equal([0.5, at35, at45], Follow(problem, "p", 15, 35, 45));
    }

    [Fact]
    public void A_parameter_set_on_a_condition_changes_the_rates_from_then_on()
    {
        var problem = First(Document(Event("slow", "leq X 2", "k 0.5")), "target: X == 0");
        var mean = Enumerable.Range(1, 10).Sum(size => 1 / (size * (size > 2 ? 3 : 0.5)));

        Assert.Equal(Math.Log10(mean), Answer("exact", problem).Log10Mean!.Value, 1e-12);
    }

    [Fact]
    public void A_parameter_set_on_a_condition_starts_at_the_sweep_s_value() =>
        Assert.Equal([0.1, 0.75], Follow(With("p: 0.1", Event("a", "lt X 5", "p 0.75")), "p", 0, 15));

    [Fact]
    public void An_event_can_count_and_put_off_its_own_next_time()
    {
        var problem = With(
            "",
            "<parameter id='next' value='10'/>",
            Event("dose", "geq time next", "next plus next 10", "Y plus Y 1")
        );

        Assert.Equal([1, 2, 4], Follow(problem, "Y", 5, 15, 35));
    }

    // The event that doubles Y comes first in the file, and has the lower priority.
    [Theory]
    [InlineData("geq time 2", "geq time 2")]
    [InlineData("lt X 5", "lt X 5")]
    [InlineData("lt X 5", "leq X 4")]
    [InlineData("geq time 0", "gt X 0")]
    [InlineData("gt X 0", "geq time 0")]
    public void Of_events_that_are_due_together_the_higher_priority_fires_first(string doubling, string adding) =>
        AssertInBothEngines(
            With("", Ranked(Event("twice", doubling, "Y times 2 Y"), "2"), Ranked(Event("add", adding, "Y plus Y 3"), "k")),
            "Y",
            8
        );

    [Fact]
    public void A_parameter_set_twice_at_one_time_keeps_the_value_of_the_lower_priority() =>
        Assert.Equal(
            [0.25],
            Follow(
                With("", Ranked(Event("a", "geq time 1", "p 0.25"), "1"), Ranked(Event("b", "geq time 1", "p 0.75"), "2")),
                "p",
                2
            )
        );

    [Fact]
    public void Equal_priorities_get_a_note()
    {
        var document = Document(Ranked(Event("a", "geq time 1", "X 1"), "0"), Ranked(Event("b", "geq time 2", "X 2"), "0"));

        Assert.Contains("file's order", Assert.Single(Read(document).Notes).Text);
    }

    // The first event fires at 10, 20 and 30, and the second at 25.
    [Theory]
    [InlineData("p divide p 2", "Y 1", 0.25, 0.125, 0.0625)]
    [InlineData("p minus p (times 0.5 p)", "p times k p", 0.25, 0.375, 0.1875)]
    [InlineData("p times p 2", "p 0.75", 1, 0.75, 1.5)]
    [InlineData("p plus 0.25 p", "p minus p 2", 0.75, -1, -0.75)]
    public void Events_may_scale_or_shift_a_parameter(string often, string once, double at15, double at27, double at35)
    {
        var problem = With("", Event("a", "or (eq time 10) (eq time 20) (eq time 30)", often), Event("b", "geq time 25", once));

        Assert.Equal([0.5, at15, at27, at35], Follow(problem, "p", 5, 15, 27, 35));
    }

    [Theory]
    [InlineData("k: 3, f: 2")]
    [InlineData("f: 0.5")]
    public void A_scaled_parameter_changes_the_rates_and_follows_the_sweep(string parameters)
    {
        var document = Document("<parameter id='f' value='2'/>", Event("scale", "leq X 2", "k times k f"));
        var problem = First(document, $"parameters: {{{parameters}}}\ntarget: X == 0");
        var later = parameters.Contains("0.5") ? 1.5 : 6;
        var mean = Enumerable.Range(1, 10).Sum(size => 1 / (size * (size > 2 ? 3 : later)));

        Assert.Equal(Math.Log10(mean), Answer("exact", problem).Log10Mean!.Value, 1e-12);
        Assert.Equal(["X", "k"], First(document).Model.Definition.Species);
    }

    [Theory]
    [InlineData("start.k")]
    [InlineData("Start_K")]
    public void A_column_can_give_a_whole_start_to_a_fractional_parameter_that_is_scaled(string column)
    {
        var document = Document("<parameter id='k' value='0.5'/>", Event("scale", "leq X 2", "k times k 2"));
        var inputs = new SweepInputs([], $"{column}\n3\n", document);

        var sweep = SweepParser.Parse("model: {sbml: m.xml}\npoints: p.csv\ntarget: X == 0", "x", inputs);

        var mean = Enumerable.Range(1, 10).Sum(size => 1.0 / (size * (size > 2 ? 3 : 6)));
        Assert.Equal(Math.Log10(mean), Answer("exact", sweep.Grid.Points(0, 1, Token).Single().Analysis).Log10Mean!.Value, 1e-12);
    }

    [Theory]
    [InlineData("true", 1.5)]
    [InlineData("false", 3)]
    public void Two_events_that_scale_at_once_use_the_values_that_SBML_gives_them(string usesOld, double value)
    {
        string Scaling(string id, string trigger, int factor) =>
            Event(id, trigger, $"p times p {factor}").Replace("<event ", $"<event useValuesFromTriggerTime='{usesOld}' ");

        Assert.Equal([value], Follow(With("", Scaling("a", "lt X 5", 2), Scaling("b", "leq X 4", 3)), "p", 25));
    }

    private static string Ranked(string source, string priority) =>
        FromFalse(source)
            .Replace("<event ", "<event useValuesFromTriggerTime='false' ")
            .Replace("</event>", $"<priority>[{priority}]</priority></event>");

    private static string FromFalse(string source) => source.Replace("<trigger>", "<trigger initialValue='false'>");

    private static void AssertInBothEngines(ProblemAnalysis problem, string species, int size)
    {
        var likely = Numerics.ExactModels.Distribution(problem, 25).Single(row => row.Species == species && row.Log10 > -1e-6);

        Assert.Equal([size], Follow(problem, species, 25));
        Assert.Equal(size, likely.Size);
    }

    private static ProblemAnalysis With(string parameters, params string[] parts) =>
        First(
            Document([Species("Y", 1), "<parameter id='p' value='0.5'/>", .. parts]),
            $"parameters: {{{parameters}}}\n{Outputs}"
        );
}
