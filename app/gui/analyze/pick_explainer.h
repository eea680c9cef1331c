#pragma once

#include "app/workflow/job_lane.h"
#include "core/analysis/pick_detail.h"

#include <QWidget>

class QDialog;
class QLabel;
class QPlainTextEdit;
class QPushButton;

namespace evenseat {

class Session;

/// Says what the selected pick does, or what picking the frequency under the pointer would do.
class PickExplainer : public QWidget {
    Q_OBJECT

public:
    explicit PickExplainer(Session& session, QWidget* parent = nullptr);

    /// An index into the picks, or -1 for none.
    void select(int pick);
    /// Works it out in the background. Without a frequency, goes back to the selected pick.
    void preview(std::optional<double> hz);

signals:
    void detailChanged(const std::optional<PickDetail>& detail);

private:
    void showSelected();
    void explain(const std::optional<PickDetail>& detail, bool isPreview);

    Session& session_;
    QLabel* words_;
    QPushButton* showSteps_;
    QDialog* stepsDialog_;
    QPlainTextEdit* steps_;
    int selected_ = -1;
    bool previewShown_ = false;
    JobLane previewing_;
};

} // namespace evenseat
