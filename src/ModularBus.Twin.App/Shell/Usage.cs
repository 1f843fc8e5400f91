using System.CommandLine;
using System.CommandLine.Parsing;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.App;

/// <summary>Words the mistakes in a command line.</summary>
internal static class Usage
{
    /// <summary>What is wrong with a command line, or null where it names a command that can run.</summary>
    public static InputException? Fault(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = $"See `{Spell(parsed.CommandResult)} --help`.";
        if (command is not TwinCommand)
        {
            var cause = parsed.UnmatchedTokens is [var word, ..] ? $"\"{word}\" is not a command." : "A command is missing.";
            return new InputException(
                cause, $"Choose from {string.Join(", ", command.Subcommands.Select(each => each.Name))}. {help}");
        }

        // The parser takes an unknown option for the command's argument where that is still missing.
        var words = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens, (_, token) => token.Value);
        if (words.Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal))
            is { } unknown)
        {
            return new InputException(
                $"{command.Name} has no option {unknown}.",
                $"It has {string.Join(", ", command.Options.Select(option => option.Name))}. {help}");
        }

        return parsed.Errors.Count > 0
            ? new InputException(string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct()), help)
            : null;
    }

    private static string Spell(CommandResult command) =>
        command.Parent is CommandResult parent ? $"{Spell(parent)} {command.Command.Name}" : "bustwin";
}
