#pragma once

#include <QWidget>

class QPushButton;
class QTabWidget;

namespace evenseat {

class Callout;
class Card;
class FigureTable;
class FrequencyPlot;
class ToneLabel;
class VerifyForm;
struct StoredVerification;
struct Workspace;

/// Measures through the playing filters, and lays that over the prediction. A second tab has the
/// spectrum analyzer, which plays by the same route.
class VerifyPage : public QWidget {
    Q_OBJECT

public:
    explicit VerifyPage(Workspace& workspace);

private:
    QTabWidget* newTabs();
    QWidget* newSetupCard(QTabWidget* tabs);
    void showActivity();
    void showResult();
    void showCurves(const StoredVerification* stored);

    Workspace& workspace_;
    VerifyForm* form_;
    QPushButton* start_;
    QPushButton* stop_;
    ToneLabel* hint_;
    FigureTable* seats_;
    Callout* error_;
    Callout* verdict_;
    FrequencyPlot* plot_;
    Card* plotCard_;
    FrequencyPlot* fullPlot_;
    Card* fullPlotCard_;
};

} // namespace evenseat
