#pragma once

#include <QLabel>

namespace evenseat {

/// A strip of plain text across a page, hidden while it has nothing to say.
class Notice : public QLabel {
    Q_OBJECT

public:
    enum class Tone { Note, Warning };

    explicit Notice(Tone tone, QWidget* parent = nullptr);

    void setMessage(const QString& message);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Tone tone_;
};

} // namespace evenseat
