using CsCheck;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;
using static SweepCluster.UnitTests.Sweeps.SbmlSamples;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>Species, reactions, time, environments, interventions and failure, as a sweep file gives them.</summary>
public class SpeciesFileTests
{
    // What follows them is on line 7.
    private const string Stages =
        "start: {J: 5, A: 4}\ntarget: J + A >= 12\nmodel:\n  species: [J, A]\n  events:\n    - {reaction: -> J, rate: 1}\n";
    private const string One = "start: 3\ntarget: 9\nmodel:\n  events:\n    - {jump: 1, rate: 2}\n    - {jump: -1, rate: n}\n";
    private const string Model = "model: {species: [J, A], events: [{jump: {J: 1, A: 1}, rate: 1 + J}]}\n";
    private const string Walk = "model: {events: [{jump: 1, rate: 2}, {jump: -1, rate: n}]}\n";

    [Theory]
    [InlineData("{jump: {J: -1, A: 1}, rate: 2*J}", 10, "J-1 A1")]
    [InlineData("{jump: {A: -A}, rate: 2}", 2, "A-4")]
    [InlineData("{reaction: A -> A + J, rate: A/2}", 2, "J1")]
    [InlineData("{reaction: J ->, mass_action: 2}", 10, "J-1")]
    [InlineData("{reaction: 2 J -> J, mass_action: 3}", 30, "J-1")]
    [InlineData("{reaction: J + J + J -> 0, mass_action: 1}", 10, "J-3")]
    [InlineData("{reaction: 2J + A --> 3*A, mass_action: 1/2}", 20, "J-2 A2")]
    [InlineData("{reaction: ∅ → 2 A, mass_action: 7}", 7, "A2")]
    [InlineData("{jump: {J: 1}, rate: if(t < 5, J, 0)}", 5, "J1")]
    [InlineData("{jump: {J: 1}, rate: twice}\n  define: {twice: 2*total, total: J + A}", 18, "J1")]
    public void An_event_has_its_rate_and_its_jumps(string source, double rate, string jumps)
    {
        var problem = Point($"{Stages}    - {source}");
        var definition = problem.Model.Definition;
        var state = new ModelState(problem.Model);
        state.MoveTo(problem.Question.Start);

        Assert.Equal(rate, Rates(problem)[1]);
        var changes = definition.Events[1].Changes;
        Assert.Equal(
            jumps,
            string.Join(' ', changes.Select(each => $"{definition.Species[each.Species]}{state.Evaluate(each.Size)}"))
        );
    }

    [Fact]
    public void Each_species_can_make_any_kind_of_jump()
    {
        var groups = Point(Stages + "    - {jump: {J: {geometric: 3}, A: {loss: 0.5}}, rate: 1}");
        var tables = Point(Stages + "    - {jump: {J: {sizes: {1: 0.25, 2: 0.75}}, A: {sizes: {0: 0.5, 1: 0.5}}}, rate: 8}");

        Assert.Equal([JumpKind.Geometric, JumpKind.Loss], groups.Model.Definition.Events[1].Changes.Select(each => each.Kind));
        Assert.Equal([1, 1, 1, 3, 3], Rates(tables));
    }

    [Fact]
    public void Starts_and_ceilings_go_by_species_in_the_file_in_a_table_and_on_the_command_line()
    {
        static string Describe(SweepDefinition sweep) =>
            string.Join(
                "; ",
                from point in sweep.Grid.Points(0, sweep.Grid.Size, Token)
                let question = point.Analysis.Question
                select $"{question.Start[0]} {question.Start[1]} {question.MaxSize?[0]}"
            );
        const string Text = Model + "target: A >= 9\n";

        Assert.Equal("0 2 7; 0 3 7", Describe(SweepParser.Parse(Text + "start: {A: [2, 3]}\nmax_size: {J: 7}", "x")));
        Assert.Equal("1 4 ", Describe(SweepParser.Parse(Text + "start: {J: 1, A: 2}", "x", new(["start.A=4"]))));
        Assert.Equal(
            "1 2 8",
            Describe(SweepParser.Parse(Text + "points: a.csv", "x", new([], "start.J,start.A,max_size.J\n1,2,8")))
        );
    }

    [Theory]
    [InlineData("start_J,Start A,Max Size.J,m\n1,2,1200,0.5")]
    [InlineData("START.J,start[A],max_size.J,m\n1,2,\"1,200\",0.5")]
    public void A_table_may_spell_sizes_as_a_spreadsheet_does(string table)
    {
        var sweep = SweepParser.Parse(Model + "target: A >= 9*m\npoints: a.csv", "x", new([], table));

        var question = sweep.Grid.Points(0, 1, Token).Single().Analysis.Question;

        Assert.Equal([1, 2], question.Start);
        Assert.Equal([1200, null], question.MaxSize!);
    }

    [Theory]
    [InlineData("0")]
    [InlineData("n == 0")]
    [InlineData("n < 1")]
    [InlineData("2*n <= 1")]
    public void Failure_is_a_size_or_a_condition(string failure)
    {
        var problem = Point(
            $"model: {{events: [{{jump: 1, rate: n}}, {{jump: -1, rate: n}}]}}\nstart: 1\ntarget: 10\nfailure: {failure}"
        );

        Assert.Equal(-1, Answer("exact", problem)[Quantity.Log10Probability]!.Value, 1e-12);
    }

    [Fact]
    public void An_environment_has_states_with_rates_from_row_to_column_or_is_noise()
    {
        var states = Point(One + "  environment: {values: c(1, 2, 3), rates: [[0, 1, 0], [0, 0, 2], [2, 0, 0]]}").Model;
        var noise = Point(One + "  environment: {noise: {sd: s, time: 2}}\nparameters: {s: 0.2}").Model;

        Assert.Equal([0.5, 0.25, 0.25], EnvironmentChain.StationaryLaw(states.Environment));
        Assert.Equal(new(0.2, 2), noise.Noise);
    }

    [Theory]
    [InlineData("{at: [3, 1], set: n + 10}", 10, 10, 20)]
    [InlineData("{at: {from: 1, to: 3, step: 1}, set: {n: n + 1}}", 1, 2, 3)]
    [InlineData("{at: '2:3', set: n + 1}", 0, 1, 2)]
    [InlineData("{at: [day, 1], set: n + day}", 2, 4, 4)]
    [InlineData("{at: [1, 3], set: n + 10}, {when: n > 15, set: 7}", 10, 10, 7)]
    [InlineData("{when: t >= day and n < 5, set: 8}", 0, 8, 8)]
    public void Interventions_come_at_dates_and_on_conditions(string list, double first, double second, double third)
    {
        var problem = Point(
            $"model: {{events: [{{jump: 1, rate: 0*n}}], interventions: [{list}]}}\nparameters: {{day: 2}}\n{Outputs}"
        );

        Assert.Equal([first, second, third], Follow(problem, "n", 1.5, 2.5, 3.5));
    }

    [Theory]
    [InlineData("t")]
    [InlineData("pi")]
    [InlineData("sin")]
    [InlineData("e")]
    [InlineData("failure")]
    [InlineData("period")]
    [InlineData("mtc")]
    [InlineData("solve")]
    [InlineData("start.n")]
    public void A_parameter_or_a_column_keeps_a_name_that_now_has_a_meaning(string name)
    {
        var model = $"model: {{events: [{{jump: 1, rate: {name}}}]}}\ntarget: 4\n";
        SweepDefinition[] sweeps =
        [
            SweepParser.Parse($"{model}parameters: {{{name}: 2}}", "x"),
            SweepParser.Parse($"{model}parameters: {{{name}: 5}}", "x", new([$"{name}=2"])),
            SweepParser.Parse($"{model}points: a.csv", "x", new([], $"site,{name}\nbog,2")),
        ];

        Assert.All(sweeps, sweep =>
        {
            var answer = Answer("exact", sweep.Grid.Points(0, 1, Token).Single().Analysis);
            Assert.Equal(Math.Log10(2), answer.Log10Mean!.Value, 1e-12);
        });
    }

    [Theory]
    [InlineData(Stages + "    - {jump: {B: 1}, rate: 1}", 7, "unknown species 'B' in the jump of event 2", "J, A")]
    [InlineData(Stages + "    - {reaction: j -> A, rate: 1}", 7, "unknown species 'j' in the reaction of event 2", "'J'")]
    [InlineData(Stages + "    - {jump: {J: 1}, rate: n}", 7, "rate of event 2: unknown name 'n'", "J, A")]
    [InlineData(Stages + "    - {jump: 1, rate: 1}", 7, "must say which species", "{J: 1}")]
    [InlineData(Stages + "    - {jump: {J: 1, J: 2}, rate: 1}", 7, "J is given twice", "Keep one")]
    [InlineData(Stages + "    - {reaction: J <-> A, rate: 1}", 7, "goes both ways", "each direction")]
    [InlineData(Stages + "    - {reaction: J = A, rate: 1}", 7, "needs one arrow", "A ->")]
    [InlineData(Stages + "    - {reaction: 0.5 J -> A, rate: 1}", 7, "'0.5 J'", "use jump")]
    [InlineData(Stages + "    - {reaction: J -> J, rate: 1}", 7, "changes nothing", "2 A")]
    [InlineData(Stages + "    - {reaction: J -> A, rate: 1, mass_action: 1}", 7, "either rate or mass_action", "whole rate")]
    [InlineData(Stages + "    - {jump: {J: 1}, mass_action: 1}", 7, "no reaction", "A + B")]
    [InlineData(Stages + "    - {reaction: 21 J ->, mass_action: 1}", 7, "limit of 20", "rate")]
    [InlineData(Stages + "    - {reaction: A ->, rate: 1}", 7, "1) jumps by -1 in A, to below 0, at J = 5, A = 0", "rate 0")]
    [InlineData(Stages + "    - {jump: {A: 1}, rate: 6 - J}", 7, "(rate 6 - J) has the rate -1 at J = 7, A = 4", "max(0")]
    [InlineData(Stages + "    - {jump: {A: {loss: J/4}}, rate: 1}", 7, "has the loss 1.25 at J = 5, A = 4", "from 0 to 1")]
    [InlineData(Stages + "  define: {J: 1}", 7, "J is used twice", "Rename")]
    [InlineData(Stages + "  define: {a: b, b: a + J}", 7, "circle: a -> b -> a", "Write one")]
    [InlineData(Stages + "  define: {sum: J + B}", 7, "unknown name 'B'", "J, A")]
    [InlineData(Stages + "parameters: {A: 1}", 7, "A is a species", "start: {A: 5}")]
    [InlineData(Stages + "max_size: 9", 7, "max_size must name them", "{J: 10}")]
    [InlineData(Stages + "max_size: {B: 9}", 7, "unknown species 'B' in max_size", "J, A")]
    [InlineData(Stages + "failure: 0", 7, "must be a condition", "J + A == 0")]
    [InlineData(Stages + "failure: J + A", 7, "is not a condition", "Compare")]
    [InlineData(Stages + "failure: t > 50", 7, "reads t", "horizons")]
    [InlineData(Stages + "failure: A < 5", 7, "the start has already failed: J = 5, A = 4", "another failure")]
    [InlineData(Stages + "  interventions: [{at: 1, set: 5}]", 7, "must say which species", "J + 10")]
    [InlineData(Stages + "  interventions: [{at: 1, set: {B: 5}}]", 7, "unknown species 'B' in intervention 1", "J, A")]
    [InlineData(One + "failure: 4", 7, "n = 3 meets the failure, which means 4 or fewer", "between")]
    [InlineData(One + "failure: {n: 0}", 7, "a size or a condition", "n >= 50")]
    [InlineData(One + "    - {jump: 1, rate: 1 + sin(t)}\n  period: 1", 8, "sin(t)) does not have the period 1", "2*pi")]
    [InlineData(One + "    - {jump: 1, rate: t > 40}\n  period: 1", 8, "does not have the period 1", "remove period")]
    [InlineData(One + "  period: 0", 7, "the period is 0", "above 0")]
    [InlineData(One + "  period: n", 7, "cannot depend on n", "parameters")]
    [InlineData(One + "  environment: {noise: {sd: 1}}", 7, "needs sd and time", "time: 2")]
    [InlineData(One + "  environment: {noise: {sd: -1, time: 1}}", 7, "the sd -1", "0 or more")]
    [InlineData(One + "  environment: {noise: {sd: 1, time: 1}, values: [1, 2]}", 7, "both noise and states", "Keep one")]
    [InlineData(One + "  environment: {values: [1, 2, 3], rates: [[0, 1], [1, 0]]}", 7, "3 rows of 3", "row's state")]
    [InlineData(One + "  environment: {values: [1, 2, 3], rates: [[0, 1, 0], [1, 0, 0], [0, 0, 0]]}", 7, "rates", "reached")]
    [InlineData(One + "  interventions: [{at: 1}]", 7, "needs set", "set: n + 10")]
    [InlineData(One + "  interventions: [{at: 1, when: n > 1, set: 1}]", 7, "either at or when", "when")]
    [InlineData(One + "  interventions: [{at: -1, set: 1}]", 7, "at cannot be -1", "0 or more")]
    [InlineData(One + "  interventions: [{at: 1, set: -1}]", 7, "cannot set n to -1", "max(0")]
    [InlineData(One + "  interventions: [{when: 100, set: 1}]", 7, "is not a condition", "n >= 50")]
    [InlineData(One + "  interventions: [{at: {from: 0, to: 1e5, step: 1}, set: 1}]", 7, "limit of 100000", "fewer")]
    [InlineData(One + "  interventions: [{at: 1, set: +10}]", 7, "the new size or the change", "n + 10")]
    [InlineData(One + "    - {name: harvest, jump: -2, rate: 1}", 7, "event 'harvest' (rate 1) jumps by -2", "rate 0")]
    [InlineData(One + "period: 1", 7, "'period' at the top", "under model")]
    [InlineData("model: {species: [J, J]}", 1, "J is used twice", "Rename")]
    [InlineData("model: {species: {J: 5}}", 1, "list of names", "under start")]
    [InlineData("model: {species: [min]}", 1, "cannot name a species", "Choose another")]
    [InlineData("model: {sbml: m.xml, events: []}", 1, "unknown key of a model from SBML 'events'", "sbml")]
    [InlineData(Model + "target: 50", 2, "must be a condition", "J + A >= 50")]
    [InlineData(Model + "target: [A > 5, A > 6]", 2, "a list of conditions", "parameter")]
    [InlineData(Model + "target: A > 5\nstart: [1, 2]", 3, "start must name them", "{J: 10}")]
    [InlineData(Model + "target: A > 5\nstart: {J: -1}", 3, "start.J is -1", "whole number")]
    [InlineData(Walk + "target: n > K\nparameters: {N: 3}", 2, "unknown name 'K'", "N")]
    public void Bad_input_names_the_line_the_event_and_the_state(string text, int line, string cause, string fix)
    {
        var error = Assert.Throws<SweepFileException>(() =>
        {
            SweepParser.Parse(text, "x").Grid.CheckStarts(Token);
            Point(text);
        });

        Assert.Contains(cause, error.Message);
        Assert.Contains(fix, error.Fix);
        Assert.Equal(line, error.Line);
    }

    [Theory]
    [InlineData(Stages + "    - {reaction: A -> J, mass_action: 2*A}", "write rate")]
    [InlineData(Stages + "    - {reaction: A -> 2 A, rate: 2}\n    - {reaction: J ->, rate: J}", "write mass_action")]
    [InlineData(Stages + "    - {reaction: J ->, rate: J}", "Nothing changes the species A")]
    [InlineData(One + "  period: 1", "the period (line 7) changes nothing")]
    [InlineData(One + "    - {jump: 1, rate: t}\n  period: 1\nparameters: {t: 1}", "t is a name of your own")]
    [InlineData(One + "  environment: {noise: {sd: 1, time: 1}}", "the environment changes nothing")]
    [InlineData(One + "    - {jump: 1, rate: e}\n  environment: {values: [1, 2], rates: [[0.9, 0.1], [0.5, 0.5]]}", "diagonal")]
    public void A_likely_mistake_gets_one_note(string text, string note) =>
        Assert.Contains(note, Assert.Single(SweepParser.Parse(text, "x").Notes).Text);

    [Fact]
    public void Mangled_text_gives_a_sweep_or_a_located_error_and_nothing_else()
    {
        const string Good = """
            model:
              species: [J, A]
              define: {all: J + A}
              events:
                - {jump: {J: -1, A: {poisson: 2}}, rate: m*J*(2 + sin(t))}
                - {reaction: 2 A -> J, mass_action: e}
                - {jump: {A: {loss: 0.5}}, rate: all}
              period: 2*pi
              environment: {values: [1, 2], rates: [[0, 1], [m, 0]]}
              interventions: [{at: [1, m], set: {A: A + 1}}, {when: all > 7, set: {J: 0}}]
            parameters: {m: {solve: risk(5) >= 0.5, from: 1, to: 9}}
            start: {A: [2, 3]}
            max_size: {J: 9}
            target: A >= 6
            failure: all == 0
            outputs: {sensitivity: {parameters: [m]}, distribution: {times: [1, inf]}}
            # the end
            """;
        var edit = Gen.Select(Gen.Int[0, Good.Length - 12], Gen.Int[0, 3], Gen.Char["{}[]:,-+*>=  \n019e.()JAmt"]);

        edit.Array[1, 2]
            .ForAll(1000, edits =>
            {
                var text = edits.Aggregate(Good, (sum, each) =>
                    sum.Remove(each.Item1, each.Item2).Insert(each.Item1, $"{each.Item3}")
                );
                var error = Record.Exception(() => SweepParser.Parse(text, "x").Grid.List(0, 1, Token).Count());
                Assert.True(error is null or SweepFileException { Line: > 0, Fix.Length: > 0 }, $"{text}\n{error}");
            });
    }

    [Fact]
    public void A_mangled_formula_gives_a_value_or_our_own_error_and_nothing_else()
    {
        string[] good =
        [
            "if(t < 5 and not J == 0, 2*J^2/(J + 1e3), -.5)",
            "np.exp(-t) ** 2 if J %% 2 else max(1, J, log(t, 2))",
            "if (J >= 1_000) pi else 3L .* J .^ 2 %/% 4 || !(t ~= 1)",
        ];
        const string Characters = "()(),,.+-*/^%<>=!&|~ _019eEJtL²−×π\t\"é";
        var random = new Random(1);
        var valid = 0;
        for (var trial = 0; trial < 5000; trial++)
        {
            var text = good[trial % good.Length];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(text.Length);
                var added = Characters.Substring(random.Next(Characters.Length), random.Next(2));
                text = text.Remove(at, Math.Min(random.Next(4), text.Length - at)).Insert(at, added);
            }

            var error = Record.Exception(() => Formula.Parse(text, ["J", "t"]).Evaluate([3, 0.5]));
            Assert.True(error is null or FormulaException { Fix.Length: > 0 }, $"{text}\n{error}");
            valid += error is null ? 1 : 0;
        }

        Assert.InRange(valid, 250, 4750);
    }

    private static ProblemAnalysis Point(string text) => SweepParser.Parse(text, "x").Grid.Points(0, 1, Token).Single().Analysis;
}
