#pragma once

#include <QWidget>

#include <functional>
#include <optional>

class QProgressBar;
class QPushButton;
class QTimer;

namespace evenseat {

class JobLane;
class ToneLabel;
struct Workspace;

/// Progress of the background work that matters most just now, and a way to stop or resume it.
class WorkIndicator : public QWidget {
    Q_OBJECT

public:
    WorkIndicator(Workspace& workspace, JobLane& fileJobs);

private:
    struct Work {
        QString title;
        std::optional<double> progress; ///< empty for work that was cancelled
        QString actionText;
        std::function<void()> action;
    };

    std::optional<Work> currentWork() const;
    void refresh();

    Workspace& workspace_;
    JobLane& fileJobs_;
    ToneLabel* title_;
    QProgressBar* bar_;
    QPushButton* action_;
    QTimer* appearLater_;
};

} // namespace evenseat
