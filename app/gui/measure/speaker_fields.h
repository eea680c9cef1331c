#pragma once

#include "core/model/speaker.h"

#include <QWidget>

class QComboBox;
class QLineEdit;
class QSpinBox;

namespace evenseat {

/// One speaker's name, role, side, group and safe band. A new name or role fills in what the user
/// has not set.
class SpeakerFields : public QWidget {
    Q_OBJECT

public:
    enum class Moment { BeforeMeasuring, AfterMeasuring };

    /// `suffix` ends each field's object name.
    explicit SpeakerFields(const QString& suffix, Moment moment = Moment::AfterMeasuring);

    /// "None" first, then in the order of each enum.
    static QStringList roleTitles();
    static QStringList sideTitles();

    const Speaker& speaker() const { return speaker_; }
    /// Does not count as an edit.
    void setSpeaker(const Speaker& speaker);

signals:
    void edited();

private:
    Speaker speaker_;
    QLineEdit* name_;
    QComboBox* role_;
    QComboBox* side_;
    QLineEdit* group_;
    QSpinBox* lowHz_;
    QSpinBox* highHz_;
};

} // namespace evenseat
