using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace ModularBus.Twin.App;

/// <summary>Makes options that refuse a bad value by saying what a good one is. Each is null where it is not given.</summary>
internal static class OptionKinds
{
    /// <param name="whenBare">Lets the number be left out, and stands for it then.</param>
    public static Option<T?> Number<T>(string name, string valueName, string description, T least, T most, T? whenBare = null)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = whenBare is null ? ArgumentArity.ExactlyOne : ArgumentArity.ZeroOrOne,
            CustomParser = result =>
            {
                if (result.Tokens.Count == 0)
                {
                    return whenBare;
                }

                var text = result.Tokens[0].Value;
                if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    && value >= least && value <= most)
                {
                    return value;
                }

                var kind = T.IsZero(T.CreateTruncating(0.5)) ? "a whole number" : "a number";
                result.AddError($"{name} takes {kind} from {least} to {most}, not \"{text}\".");
                return null;
            },
        };

    /// <summary>One of an enumeration's names, in lower case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>()
            .ToDictionary(value => value.ToString().ToLowerInvariant(), StringComparer.OrdinalIgnoreCase);
        return new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices.Keys),
            CustomParser = result =>
            {
                if (choices.TryGetValue(result.Tokens[0].Value, out var value))
                {
                    return value;
                }

                result.AddError($"{name} takes {string.Join(" or ", choices.Keys)}, not \"{result.Tokens[0].Value}\".");
                return null;
            },
        };
    }

    /// <summary>The path of a file or a folder.</summary>
    public static Option<string?> Path(string name, string valueName, string description, bool required = false)
    {
        var option = new Option<string?>(name) { Description = description, HelpName = valueName, Required = required };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: var path }]
                && (string.IsNullOrWhiteSpace(path) || path.StartsWith("--", StringComparison.Ordinal)))
            {
                result.AddError($"{name} needs a path after it.");
            }
        });
        return option;
    }
}
