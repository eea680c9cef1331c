#include "app/gui/tunes/tune_menu.h"

#include "app/gui/tunes/tune_comparison.h"
#include "app/gui/widgets/buttons.h"
#include "app/project/tunes.h"
#include "app/workflow/session.h"
#include "core/base/error.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QDialog>
#include <QLineEdit>
#include <QMenuBar>
#include <QPushButton>
#include <QToolButton>

namespace evenseat {
namespace {

/// Stays open, with the reason, for as long as `use` throws an Error for the name.
void askForTuneName(QWidget* parent, const QString& title, const QString& hint,
                    const QString& proposal, const std::function<void(const QString&)>& use) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setObjectName("tuneNameDialog");
    dialog->setWindowTitle(title);
    auto* name = new QLineEdit(proposal);
    name->setObjectName("tuneName");
    name->setAccessibleName(TuneMenu::tr("Name of the tune"));
    name->setMinimumWidth(name->fontMetrics().height() * 24);
    name->selectAll();
    auto* refusal = new Callout(Tone::Bad);
    refusal->setObjectName("tuneNameRefusal");
    auto* cancel =
        newButton("cancelTuneName", TuneMenu::tr("Cancel"), TuneMenu::tr("Change nothing."));
    auto* accept = newPrimaryButton("useTuneName", title, TuneMenu::tr("Use this name."));
    accept->setDefault(true);

    auto* buttons = new QHBoxLayout;
    buttons->addStretch();
    buttons->addWidget(cancel);
    buttons->addWidget(accept);
    auto* column = new QVBoxLayout(dialog);
    column->setSizeConstraint(QLayout::SetFixedSize);
    column->addWidget(new ToneLabel(hint));
    column->addWidget(name);
    column->addWidget(refusal);
    column->addLayout(buttons);

    QObject::connect(cancel, &QPushButton::clicked, dialog, &QDialog::reject);
    QObject::connect(accept, &QPushButton::clicked, dialog, [dialog, name, refusal, use] {
        try {
            use(name->text());
            dialog->accept();
        } catch (const Error& error) {
            refusal->setMessage(QString::fromUtf8(error.what()));
        }
    });
    dialog->open();
}

/// As high as the menu bar, and hidden whenever its action is.
QToolButton* newBarButton(QAction* action, QWidget* parent) {
    auto* button = new QToolButton(parent);
    button->setObjectName(action->objectName());
    button->setDefaultAction(action);
    button->setAutoRaise(true);
    button->setFocusPolicy(Qt::NoFocus); // the menu serves the keyboard
    button->setFixedHeight(button->fontMetrics().height() + 6);
    const auto follow = [button, action] {
        QFont font = button->font();
        font.setBold(action->isChecked());
        button->setFont(font);
        button->setVisible(action->isVisible());
    };
    QObject::connect(action, &QAction::changed, button, follow);
    follow();
    return button;
}

} // namespace

TuneMenu::TuneMenu(Session& session, QWidget* window)
    : QMenu(tr("T&unes"), window), session_(session), add_(new QAction(tr("&Add a tune…"), this)),
      rename_(new QAction(tr("&Rename this tune…"), this)),
      remove_(new QAction(tr("Re&move this tune"), this)),
      compare_(new QAction(tr("&Compare tunes…"), this)) {
    setToolTipsVisible(true);
    auto* group = new QActionGroup(this);
    for (int index = 0; index < maxTunes; ++index) {
        addSwitch(index);
        group->addAction(switches_.back());
    }
    addSeparator();
    addActions({add_, rename_, remove_, compare_});
    add_->setObjectName("addTune");
    add_->setIconText(tr("Add a tune…"));
    rename_->setObjectName("renameTune");
    remove_->setObjectName("removeTune");
    compare_->setObjectName("compareTunes");
    compare_->setIconText(tr("Compare tunes…"));
    compare_->setToolTip(tr("See the tunes side by side."));

    connect(add_, &QAction::triggered, this, &TuneMenu::askToAdd);
    connect(rename_, &QAction::triggered, this, &TuneMenu::askToRename);
    connect(remove_, &QAction::triggered, this,
            [this] { session_.editTunes(removeTune, tr("Remove tune")); });
    auto* comparison = new TuneComparison(session, window);
    connect(compare_, &QAction::triggered, comparison, [comparison] {
        comparison->show();
        comparison->raise();
    });
    connect(&session, &Session::historyChanged, this, &TuneMenu::showTunes);
    showTunes();
}

void TuneMenu::addTo(QMenuBar& bar) {
    bar.addMenu(this);
    auto* corner = new QWidget;
    auto* row = new QHBoxLayout(corner);
    row->setContentsMargins(0, 0, 10, 0);
    row->setSpacing(4);
    auto* title = new QLabel(tr("Tune:"));
    row->addWidget(title);
    for (QAction* action : switches_ + QList{add_, compare_})
        row->addWidget(newBarButton(action, corner));
    const auto fit = [this, &bar, corner, title] {
        title->setVisible(switches_.front()->isVisible());
        corner->layout()->activate();
        bar.setCornerWidget(corner); // nothing else makes a menu bar measure it again
    };
    connect(&session_, &Session::historyChanged, corner, fit);
    fit();
}

void TuneMenu::addSwitch(int index) {
    QAction* action = addAction(tr("Tune %1").arg(index + 1));
    action->setObjectName(QString("tune%1").arg(index + 1));
    action->setCheckable(true);
    action->setShortcut(QKeyCombination(Qt::ALT, Qt::Key(Qt::Key_1 + index)));
    action->setToolTip(tr("Show and edit this tune. The board plays on as it was."));
    connect(action, &QAction::triggered, this, [this, index] {
        const int id = session_.tunes().at(std::size_t(index)).label.id;
        session_.editTunes([id](Project& project) { selectTune(project, id); }, tr("Switch tune"));
    });
    switches_ << action;
}

void TuneMenu::showTunes() {
    const std::vector<TuneState>& tunes = session_.tunes();
    const bool isNamed = hasNamedTunes(session_.project());
    for (int index = 0; index < maxTunes; ++index) {
        QAction* action = switches_[index];
        const bool exists = isNamed && index < std::ssize(tunes);
        action->setVisible(exists);
        if (!exists)
            continue;
        const TuneLabel& label = tunes[std::size_t(index)].label;
        action->setText(tuneName(label).replace("&", "&&"));
        action->setIconText(
            fontMetrics()
                .elidedText(tuneName(label), Qt::ElideRight, 12 * fontMetrics().height())
                .replace("&", "&&"));
        action->setChecked(label.id == session_.currentTune().id);
    }
    const bool isMeasured = session_.measurement() != nullptr;
    const bool isFull = std::ssize(tunes) >= maxTunes;
    add_->setEnabled(isMeasured && !isFull);
    add_->setToolTip(!isMeasured ? tr("Measure, or open responses, first.")
                     : isFull ? tr("A project holds %1 tunes, one for each preset.").arg(maxTunes)
                              : tr("Copy this tune, to change it for other seats or tastes."));
    rename_->setEnabled(isMeasured);
    remove_->setEnabled(tunes.size() > 1);
    compare_->setVisible(tunes.size() > 1);
}

void TuneMenu::askToAdd() {
    int number = int(session_.tunes().size()) + 1;
    while (findTune(session_.project(), tr("Tune %1").arg(number)))
        ++number;
    askForTuneName(parentWidget(), tr("Add a tune"),
                   tr("Name the new tune, such as Driver or Everyone. It starts as a copy of this "
                      "one, and gets a preset of its own."),
                   tr("Tune %1").arg(number), [this](const QString& name) {
                       session_.editTunes([&](Project& project) { addTune(project, name); },
                                          tr("Add tune"));
                   });
}

void TuneMenu::askToRename() {
    askForTuneName(parentWidget(), tr("Rename"), tr("The board and the report show this name."),
                   tuneName(session_.currentTune()), [this](const QString& name) {
                       session_.editTunes([&](Project& project) { renameTune(project, name); },
                                          tr("Rename tune"));
                   });
}

} // namespace evenseat
