#pragma once

class QProcess;

namespace evenseat {

/// Makes the system end `process` when this program ends, even by a crash. Call before starting it.
void tieToThisProgram(QProcess& process);

} // namespace evenseat
