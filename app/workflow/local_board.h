#pragma once

#include <QDeadlineTimer>
#include <QObject>
#include <QTimer>

#include <memory>

class QProcess;
class QTemporaryDir;

namespace evenseat {

/// An evenseat-board on this computer, with no audio. It ends with this object, and so does all
/// that it stored.
class LocalBoard : public QObject {
    Q_OBJECT

public:
    explicit LocalBoard(QString program);
    ~LocalBoard() override;

    /// The evenseat-board beside this program, or else on the search path. Empty if there is none.
    static QString findProgram();

    void start();
    void stop();

    bool isStarting() const { return waitForPort_.isActive(); }
    bool isRunning() const { return process_ && !isStarting(); }
    QString port() const; ///< empty unless starting or running

signals:
    void started();
    void failed(const QString& causeAndRemedy); ///< to start, or later on

private:
    void checkPort();
    void fail(const QString& cause);

    QString program_;
    std::unique_ptr<QTemporaryDir> folder_;
    QProcess* process_ = nullptr;
    QTimer waitForPort_;
    QDeadlineTimer deadline_;
};

} // namespace evenseat
