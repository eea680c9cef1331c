#pragma once

#include "app/workflow/job_lane.h"

#include <QDialog>

class QComboBox;

namespace evenseat {

class FrequencyPlot;
class Session;
class TuneTable;
struct DesignResult;

/// The project's tunes side by side, in a table and as what one seat hears. It follows the edits
/// that are made while it is open.
class TuneComparison : public QDialog {
    Q_OBJECT

public:
    TuneComparison(const Session& session, QWidget* parent);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void listSeats();
    void follow();
    void showCurves();

    const Session& session_;
    TuneTable* table_;
    FrequencyPlot* plot_;
    QComboBox* seat_;
    QComboBox* inputs_;
    std::vector<std::pair<std::string, std::shared_ptr<const DesignResult>>> plotted_;
    JobLane lane_;
};

} // namespace evenseat
