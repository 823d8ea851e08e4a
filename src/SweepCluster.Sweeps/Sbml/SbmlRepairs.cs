using System.Xml.Linq;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>Mends the slips in files from GillesPy2 that can have only one meaning.</summary>
internal static class SbmlRepairs
{
    public static void Apply(XElement model, List<SweepNote> notes)
    {
        var ids = model.Descendants().Select(each => each.Text("id")).ToHashSet();

        // It leaves the id out where a reaction's name cannot be one.
        foreach (var (place, reaction) in model.Items("listOfReactions", "reaction").Index())
        {
            var id = $"reaction_{place + 1}";
            if (reaction.Text("id") is null && ids.Add(id))
            {
                reaction.SetAttributeValue("id", id);
            }
        }

        // It writes the time as a plain name. In a function that name is an argument.
        var formulas = model.Elements().Where(list => list.Tag() is "listOfRules" or "listOfReactions" or "listOfEvents");
        var times = formulas.Descendants(MathReader.MathML + "ci").Where(name => name.Value.Trim() == "t").ToArray();
        if (times.Length > 0 && !ids.Contains("t"))
        {
            foreach (var time in times)
            {
                time.Name = MathReader.MathML + "csymbol";
                time.SetAttributeValue("definitionURL", MathReader.TimeSymbol);
            }

            var text = $"The name t (line {times[0].Line()} of {model.File()}) is not defined, and is read as the time.";
            notes.Add(new(InputCode.SbmlAssumption, text));
        }
    }
}
