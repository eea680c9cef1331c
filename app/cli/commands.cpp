#include "app/cli/command.h"

#include <array>

namespace evenseat::cli {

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
Command exportCommand();
Command reportCommand();
Command processCommand();
Command pushCommand();
Command boardCommand();
Command verifyCommand();

std::span<const Command> commands() {
    static const std::array all{
        devicesCommand(), portsCommand(),   simulateCommand(), exciteCommand(),
        measureCommand(), importCommand(),  inspectCommand(),  analyzeCommand(),
        designCommand(),  compareCommand(), exportCommand(),   reportCommand(),
        processCommand(), pushCommand(),    boardCommand(),    verifyCommand(),
    };
    return all;
}

} // namespace evenseat::cli
