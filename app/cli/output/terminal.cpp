#include "app/cli/output/terminal.h"

#include "app/cli/output/console.h"

#include <QElapsedTimer>

#include <atomic>
#include <csignal>
#include <ctime>
#include <memory>

namespace evenseat::cli {
namespace {

std::atomic<std::time_t> interruptedAt = 0;

void onInterrupt(int signal) {
    std::signal(signal, onInterrupt); // some systems forget the handler on each signal
    if (interruptedAt == 0)
        interruptedAt = std::time(nullptr);
    else if (std::time(nullptr) - interruptedAt >= 2)
        std::_Exit(1);
}

/// One line that is rewritten on a terminal, or a line now and then in a log.
class ProgressLine {
public:
    explicit ProgressLine(QString step) : step_(std::move(step)) { clock_.start(); }

    ~ProgressLine() {
        if (onTerminal_ && shownWidth_ > 0)
            writeText(stderr, '\r' + QString(shownWidth_, ' ') + '\r');
    }

    void show(double fraction) {
        if (clock_.elapsed() < (onTerminal_ ? 200 : 2000))
            return;
        clock_.restart();
        const QString line = QString::asprintf(onTerminal_ ? "\r%s %3.0f%%" : "%s %.0f%%\n",
                                               qUtf8Printable(step_), 100 * fraction);
        writeText(stderr, line);
        shownWidth_ = line.toUtf8().size(); // at least its columns, even with wide letters
    }

private:
    QString step_;
    QElapsedTimer clock_;
    bool onTerminal_ = isTerminal(stderr);
    qsizetype shownWidth_ = 0;
};

} // namespace

void print(std::FILE* stream, const QString& text) {
    QString safe = text;
    for (QChar& character : safe)
        if (character.category() == QChar::Other_Control && character != '\n')
            character = '?';
    writeText(stream, safe);
}

void cancelOnInterrupt() {
    std::signal(SIGINT, onInterrupt);
    std::signal(SIGTERM, onInterrupt);
}

Progress showProgress(const QString& step) {
    return Progress([line = std::make_shared<ProgressLine>(step)](double fraction) {
        line->show(fraction);
        return interruptedAt == 0;
    });
}

} // namespace evenseat::cli
