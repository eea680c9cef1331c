#pragma once

#include <QWidget>

class QComboBox;
class QPushButton;

namespace evenseat {

class AnalyzerControl;
class Callout;
class Card;
class FrequencyPlot;
struct Workspace;

/// The analyzer's curves over the target, how they are averaged, and its state in words.
class AnalyzerView : public QWidget {
    Q_OBJECT

public:
    explicit AnalyzerView(Workspace& workspace);

private:
    void refresh();
    void showState();
    void showCurves();
    void keepInView(double highestDb);

    Workspace& workspace_;
    AnalyzerControl& analyzer_;
    Callout* state_;
    FrequencyPlot* plot_;
    Card* card_;
    QComboBox* bands_;
    QComboBox* averaging_;
    QPushButton* reset_;
    double topDb_ = 0;
};

/// A small window with the same view and a Stop button, to watch from another step. Closing it
/// stops the analyzer.
QWidget* newAnalyzerWindow(Workspace& workspace, QWidget* parent);

} // namespace evenseat
