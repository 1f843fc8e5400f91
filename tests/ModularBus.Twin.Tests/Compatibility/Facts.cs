namespace ModularBus.Twin.Tests;

/// <summary>
/// What a build offers or gives, as words about subjects, stored one subject to a line. A later build must keep every word, and
/// may add others. A demand is the reverse: it may be dropped, but not added.
/// </summary>
internal sealed class Facts
{
    private const string DemandMark = "needs:";
    private const string Separator = " | ";

    private readonly OrderedDictionary<string, List<string>> subjects = [];

    public static Facts Parse(IEnumerable<string> lines)
    {
        var facts = new Facts();
        foreach (var parts in lines.Select(line => line.Split(Separator)))
        {
            facts.Add(parts[0], parts[1].Split(' '));
        }

        return facts;
    }

    public void Add(string subject, params IEnumerable<string> words)
    {
        foreach (var word in words.Select(word => word.Replace(' ', '_')))
        {
            subjects.TryAdd(subject, []);
            if (!subjects[subject].Contains(word))
            {
                subjects[subject].Add(word);
            }
        }
    }

    public void Demand(string subject, string name) => Add(subject, DemandMark + name);

    /// <summary>Each way in which a later build departs from these facts.</summary>
    public IEnumerable<string> BrokenBy(Facts later)
    {
        foreach (var (subject, words) in subjects)
        {
            var now = later.subjects.GetValueOrDefault(subject, []);
            foreach (var word in words.Except(now).Where(word => !IsDemand(word)))
            {
                var instead = now.Except(words).FirstOrDefault(other => Name(other) == Name(word));
                yield return $"{subject}: {word} is {(instead is null ? "gone" : $"now {instead}")}";
            }

            foreach (var demand in now.Except(words).Where(IsDemand))
            {
                yield return $"{subject}: {demand[DemandMark.Length..]} is now required";
            }
        }
    }

    /// <summary>Holds these facts to those of a file, or renews the file.</summary>
    public void HoldTo(string file, bool renew, string advice)
    {
        if (renew)
        {
            File.WriteAllLines(file, subjects.Select(subject => subject.Key + Separator + string.Join(' ', subject.Value)));
        }

        var broken = Parse(File.ReadLines(file)).BrokenBy(this).ToList();
        Assert.True(
            broken.Count == 0,
            $"{broken.Count} differences from {Path.GetFileName(file)}. {advice}\n{string.Join('\n', broken.Take(60))}");
    }

    private static bool IsDemand(string word) => word.StartsWith(DemandMark, StringComparison.Ordinal);

    private static string Name(string word) => word.Split(':', '=')[0];
}
