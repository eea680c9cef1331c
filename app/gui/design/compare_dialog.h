#pragma once

#include "app/workflow/job_lane.h"
#include "core/design/comparison.h"

#include <QDialog>

class QProgressBar;

namespace evenseat {

class FigureTable;
class Notice;
class Session;

/// All methods side by side on this measurement, worked out while the dialog is open.
class CompareDialog : public QDialog {
    Q_OBJECT

public:
    explicit CompareDialog(Session& session, QWidget* parent = nullptr);

    void setVisible(bool visible) override;

private:
    void follow();
    void compare();
    void showResults();
    void showProgress();
    const MethodResult* selected() const;

    Session& session_;
    DesignSettings settings_; ///< that the results are for, with no method
    std::vector<MethodResult> results_;
    FigureTable* table_;
    Notice* note_;
    QProgressBar* bar_;
    QPushButton* run_;
    QPushButton* use_;
    JobLane lane_;
};

} // namespace evenseat
