#include "app/gui/push/confirm_push.h"

#include "app/workflow/push_concerns.h"
#include "app/workflow/workspace.h"

#include <QAbstractButton>
#include <QMessageBox>

namespace evenseat {

void confirmAndPush(Workspace& workspace, QWidget* parent) {
    if (const QString concerns = PushConcerns::of(workspace); !concerns.isEmpty()) {
        QMessageBox question(QMessageBox::Warning, PushConcerns::tr("Push these filters?"),
                             concerns, QMessageBox::Yes | QMessageBox::Cancel, parent);
        question.setTextFormat(Qt::PlainText);
        question.button(QMessageBox::Yes)->setText(PushConcerns::tr("Push anyway"));
        question.setDefaultButton(QMessageBox::Cancel);
        if (question.exec() != QMessageBox::Yes)
            return;
    }
    workspace.push();
}

} // namespace evenseat
