// The table of commands, and the help that follows from it.
#include "app/cli/command.h"

#include <array>

namespace evenseat::cli {
namespace {

constexpr int pageWidth = 96;

/// A term, and its meaning wrapped in a column beside it.
QString entry(const QString& term, const QString& meaning, int indent) {
    QString text;
    QString line = "  " + term + " ";
    for (const QString& paragraph : meaning.split('\n')) {
        line = line.leftJustified(indent);
        for (const QString& word : paragraph.split(' ')) {
            if (line.size() + 1 + word.size() > pageWidth)
                text += std::exchange(line, QString(indent, ' ')) + "\n";
            line += " " + word;
        }
        text += std::exchange(line, {}) + "\n";
    }
    return text;
}

} // namespace

// Each is a file in commands/.
Command devicesCommand();
Command portsCommand();
Command simulateCommand();
Command exciteCommand();
Command measureCommand();
Command importCommand();
Command inspectCommand();
Command analyzeCommand();
Command designCommand();
Command compareCommand();
Command tunesCommand();
Command exportCommand();
Command reportCommand();
Command processCommand();
Command pushCommand();
Command boardCommand();
Command verifyCommand();

std::span<const Command> commands() {
    static const std::array all{
        devicesCommand(), portsCommand(),   simulateCommand(), exciteCommand(),  measureCommand(),
        importCommand(),  inspectCommand(), analyzeCommand(),  designCommand(),  compareCommand(),
        tunesCommand(),   exportCommand(),  reportCommand(),   processCommand(), pushCommand(),
        boardCommand(),   verifyCommand(),
    };
    return all;
}

QString programHelp() {
    QString text = "EvenSeat gives every seat the same flat bass.\n\n"
                   "Usage: evenseat-cli COMMAND [--json] ...\n\nCommands:\n";
    for (const Command& command : commands())
        text += entry(command.name, command.summary, 12);
    return text +
           "\nINPUT is a project or a folder of responses named s<speaker>_p<position>.wav.\n"
           "Speakers, positions and channels count from 1. A LIST is like 1-9,21-29.\n"
           "For a command's options, run: evenseat-cli COMMAND --help\n";
}

QString commandHelp(const Command& command) {
    QStringList usage = QStringList{"Usage: evenseat-cli", command.name} + command.operands;
    QString options;
    for (const Option& option : withCommonOptions(command.options)) {
        if (option.use == Option::Required)
            usage << option.spelling();
        options += entry(option.spelling(), option.help, 24);
    }
    return usage.join(' ') + " [OPTIONS]\n\n" + command.summary +
           (command.details.isEmpty() ? "" : "\n\n" + command.details) + "\n\nOptions:\n" + options;
}

} // namespace evenseat::cli
