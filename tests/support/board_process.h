#pragma once

#include <QProcess>
#include <QTemporaryDir>

namespace evenseat::test {

/// The real evenseat-board on a pseudo-terminal, with its state in a temporary folder.
/// A test that uses it needs `add_dependencies(FOLDER_tests evenseat-board)`.
class BoardProcess {
public:
    /// What JACK calls the first PortAudio program, and so the device that a board in a JackRoom
    /// is.
    static constexpr const char* deviceName = "PortAudio";

    ~BoardProcess();

    /// True once the board answers. It may be started again after stop() or kill().
    [[nodiscard]] bool start(const QStringList& extraArguments = {});
    /// Starts it between deviceName and the speakers of the JackRoom, which must have two
    /// microphones. Throws if it cannot.
    void startInRoom();
    /// Asks the board to end, and returns its exit code; -1 if it crashed or hung.
    int stop();
    /// Ends the board at once, as a power cut would.
    void kill();

    /// Runs `evenseat-board --render` on this board's state, and returns its exit code.
    int render(const QString& inPath, const QString& outPath);
    /// Runs another evenseat-board to its end, and returns its exit code.
    int run(const QStringList& arguments);

    QString port() const { return folder_.filePath("port"); }
    QString stateFolder() const { return folder_.filePath("state"); }
    /// A path for the test's own files.
    QString filePath(const QString& name) const { return folder_.filePath(name); }
    /// What the last start(), render() or run() printed on standard error.
    QString messages() const { return messages_; }

private:
    QTemporaryDir folder_;
    QProcess process_;
    QString messages_;
};

} // namespace evenseat::test
