#include "app/gui/push/risk_question.h"

#include <QAbstractButton>
#include <QMessageBox>

namespace evenseat {

bool userAccepts(QWidget* parent, const QString& title, const QString& risk, const QString& yes) {
    // Several tunes' warnings could push the buttons off a laptop's screen.
    constexpr qsizetype longestShown = 1600;
    const bool isLong = risk.size() > longestShown;
    QMessageBox question(QMessageBox::Warning, title,
                         isLong ? risk.left(risk.lastIndexOf(u' ', longestShown)) +
                                      QMessageBox::tr("…\n\nThe details have all the warnings.")
                                : risk,
                         QMessageBox::Yes | QMessageBox::Cancel, parent);
    question.setTextFormat(Qt::PlainText);
    if (isLong)
        question.setDetailedText(risk);
    question.button(QMessageBox::Yes)->setText(yes);
    question.setDefaultButton(QMessageBox::Cancel);
    return question.exec() == QMessageBox::Yes;
}

} // namespace evenseat
