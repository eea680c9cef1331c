#include "app/workflow/local_board.h"

#include "app/workflow/tied_process.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QProcess>
#include <QStandardPaths>
#include <QTemporaryDir>

namespace evenseat {

namespace {
constexpr int startTimeoutMs = 20000;
constexpr int stopTimeoutMs = 2000;
} // namespace

LocalBoard::LocalBoard(QString program) : program_(std::move(program)) {
    waitForPort_.setInterval(20);
    connect(&waitForPort_, &QTimer::timeout, this, &LocalBoard::checkPort);
}

LocalBoard::~LocalBoard() {
    stop();
}

QString LocalBoard::findProgram() {
    const QString name = "evenseat-board";
    const QString beside =
        QStandardPaths::findExecutable(name, {QCoreApplication::applicationDirPath()});
    return beside.isEmpty() ? QStandardPaths::findExecutable(name) : beside;
}

void LocalBoard::start() {
    if (process_)
        return;
    if (program_.isEmpty()) {
        emit failed(tr("The program evenseat-board was not found. Install it beside evenseat."));
        return;
    }
    folder_ = std::make_unique<QTemporaryDir>();
    if (!folder_->isValid()) {
        fail(tr("The local board got no temporary folder: %1.").arg(folder_->errorString()));
        return;
    }
    process_ = new QProcess(this);
    process_->setStandardOutputFile(QProcess::nullDevice());
    tieToThisProgram(*process_);
    connect(process_, &QProcess::finished, this, [this] {
        const QString said = QString::fromUtf8(process_->readAllStandardError()).trimmed();
        fail((tr("The local board stopped.") + ' ' + said.section('\n', -1)).trimmed());
    });
    connect(process_, &QProcess::errorOccurred, this, [this](QProcess::ProcessError error) {
        if (error == QProcess::FailedToStart)
            fail(tr("%1 could not be run: %2.").arg(program_, process_->errorString()));
    });
    deadline_.setRemainingTime(startTimeoutMs);
    waitForPort_.start();
    process_->start(program_, {"--state", folder_->filePath("state"), "--pty", port()});
}

void LocalBoard::stop() {
    waitForPort_.stop();
    if (QProcess* process = std::exchange(process_, nullptr)) {
        process->disconnect(this);
        process->terminate();
        if (!process->waitForFinished(stopTimeoutMs)) {
            process->kill();
            process->waitForFinished(stopTimeoutMs); // Windows deletes no file that is open
        }
        process->deleteLater();
    }
    folder_.reset();
}

QString LocalBoard::port() const {
    return process_ ? folder_->filePath("port") : QString();
}

void LocalBoard::checkPort() {
    if (QFileInfo::exists(port())) {
        waitForPort_.stop();
        emit started();
    } else if (deadline_.hasExpired()) {
        fail(tr("The local board did not open its port in time."));
    }
}

void LocalBoard::fail(const QString& cause) {
    stop();
    emit failed(tr("%1 Start it again, or connect a board by its serial port.").arg(cause));
}

} // namespace evenseat
