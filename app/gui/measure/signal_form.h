#pragma once

#include <QWidget>

class QComboBox;
class QSpinBox;

namespace evenseat {

class MeasureControl;

/// The test signal's settings, which few need: folded away until asked for.
class SignalForm : public QWidget {
    Q_OBJECT

public:
    explicit SignalForm(MeasureControl& measuring);

private:
    void showSettings();
    void editSettings();

    MeasureControl& measuring_;
    QComboBox* signal_;
    QSpinBox* order_;
    QSpinBox* periods_;
    QComboBox* reference_;
};

} // namespace evenseat
