#include "app/actions/input.h"
#include "app/gui/widgets/outlined_style.h"
#include "app/gui/window/file_menu.h"
#include "core/room/simulated_cabin.h"
#include "tests/app/gui/layout_faults.h"
#include "tests/app/gui/window_driver.h"
#include "tests/support/checks.h"

#include <QAction>
#include <QApplication>
#include <QFileDialog>
#include <QLabel>
#include <QMenu>
#include <QPointer>
#include <QPushButton>
#include <QScopeGuard>
#include <QSet>
#include <QTabBar>
#include <QTimer>
#include <QToolButton>
#include <QVBoxLayout>

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// The three-way car, with another car's woofers, tweeters and subwoofer as its rear, imported.
Project twelveSpeakers() {
    Measurement car = simulateCabin(threeWayCar(), 48000);
    const Measurement rear = simulateCabin(threeWayCar(20), 48000);
    for (const std::size_t index : {0, 1, 4, 5, 6}) {
        Speaker& speaker = car.cabin.speakers.emplace_back(rear.cabin.speakers[index]);
        speaker.number = int(car.cabin.speakers.size());
        speaker.name =
            "Rear " + QString::fromStdString(speaker.name).toLower().remove("front ").toStdString();
        speaker.group = "rear";
        for (std::size_t position = 0; position < car.responses.size(); ++position)
            car.responses[position].push_back(rear.responses[position][index]);
    }
    for (Speaker& speaker : car.cabin.speakers)
        speaker.place.reset();
    car.origin = Origin::Imported;
    Project project{.measurement = std::make_shared<Measurement>(std::move(car))};
    project.settings.range = DesignRange::Full;
    return project;
}

Project carWith(int speakers) {
    if (speakers == 12)
        return twelveSpeakers();
    return speakers == 7 ? demoProject() : simulateProject({.speakers = speakers});
}

/// Opens every tab, fold and dialog that it meets, and notes what is wrong with each.
class Tour {
public:
    Tour(WindowDriver& user, QString title) : user_(user), title_(std::move(title)) {}

    void visit(const QString& place) {
        look(user_.window, place);
        bool unfolded = false;
        for (QToolButton* fold : newlyShown<QToolButton>())
            if (fold->arrowType() == Qt::RightArrow && !fold->text().isEmpty()) {
                fold->click();
                unfolded = true;
            }
        if (unfolded)
            look(user_.window, place + "-unfolded");
        for (const QPointer<QPushButton>& button : newlyShown<QPushButton>())
            if (button && button->text().endsWith(u'…'))
                visitDialog(button->text(), [&] { button->click(); });
        for (QTabBar* tabs : newlyShown<QTabBar>())
            visitOtherTabs(*tabs, place);
    }

    void visitMenus() {
        for (const QMenu* menu : user_.window.findChildren<QMenu*>())
            if (menu->title() == "&File" || menu->title() == "&Export")
                for (QAction* action : menu->actions())
                    if (action->text().endsWith(u'…'))
                        visitDialog(action->text(), [&] { action->trigger(); });
    }

    void visitDialog(const QString& name, const std::function<void()>& open) {
        const auto lookAndClose = [&] {
            for (QWidget* window : QApplication::topLevelWidgets())
                if (auto* dialog = qobject_cast<QDialog*>(window); dialog && dialog->isVisible()) {
                    if (!qobject_cast<QFileDialog*>(dialog))
                        look(*dialog, "dialog-" + name);
                    dialog->close();
                }
        };
        QTimer whileModal;
        whileModal.callOnTimeout(lookAndClose);
        whileModal.start(20);
        open();
        whileModal.stop();
        lookAndClose();
    }

    const QStringList& faults() const { return faults_; }
    int views() const { return views_; }

private:
    template <typename Widget>
    QList<QPointer<Widget>> newlyShown() {
        QList<QPointer<Widget>> found;
        for (Widget* widget : user_.window.findChildren<Widget*>())
            if (widget->isVisible() && widget->isEnabled() && !seen_.contains(widget)) {
                seen_ << widget;
                found << widget;
            }
        return found;
    }

    void visitOtherTabs(QTabBar& tabs, const QString& place) {
        const int first = tabs.currentIndex();
        for (int tab = 0; tab < tabs.count(); ++tab)
            if (tab != first && tabs.isTabVisible(tab) && tabs.isTabEnabled(tab)) {
                tabs.setCurrentIndex(tab);
                visit(place + '-' + tabs.tabText(tab));
            }
        tabs.setCurrentIndex(first);
    }

    void look(QWidget& window, QString place) {
        if (!user_.settle())
            faults_ << place + " never settles";
        QTest::qWait(20); // for layouts that follow one another
        // A view's own job may have ended just now. Each pass lays out one more level of parents.
        for (int pass = 0; pass < 10; ++pass)
            QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
        for (const QString& fault : layoutFaults(window))
            faults_ << place + ": " + fault;
        ++views_;
        const QString folder = qEnvironmentVariable("EVENSEAT_SCREENSHOTS");
        if (folder.isEmpty())
            return;
        place.removeIf([](QChar letter) { return !letter.isLetterOrNumber() && letter != u'-'; });
        for (const QString theme : {"dark", "light"}) {
            user_.window.findChild<QAction*>("theme-" + theme)->trigger();
            QTest::qWait(100);
            window.grab().save(QString("%1/%2-%3-%4.png").arg(folder, title_, place, theme));
        }
    }

    WindowDriver& user_;
    QString title_;
    QSet<const QWidget*> seen_;
    QStringList faults_;
    int views_ = 0;
};

} // namespace

class LayoutTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QApplication::setStyle(new OutlinedStyle); }

    void aSqueezedWindowIsFoundOut() {
        QWidget window;
        auto* column = new QVBoxLayout(&window);
        column->addWidget(new QLabel("A line that is far too long for its window"));
        window.show();
        QCOMPARE(layoutFaults(window), QStringList());
        window.setFixedSize(80, 900);
        QCoreApplication::processEvents();
        VERIFY_CONTAINS(layoutFaults(window).join(' '), "is cut off");
        VERIFY_CONTAINS(layoutFaults(window).join(' '), "needs");
    }

    void everyPageAndDialogFitsALaptop_data() {
        QTest::addColumn<int>("speakers");
        for (const int speakers : {2, 7, 12})
            QTest::addRow("%d", speakers) << speakers;
    }

    void everyPageAndDialogFitsALaptop() {
        QFETCH(int, speakers);
        WindowDriver user;
        const auto leaveNothingToRecover =
            qScopeGuard([&] { user.window.findChild<FileMenu*>()->autosave().discard(); });
        Tour tour(user, QString::number(speakers));
        user.window.start();
        tour.visit("start");
        Session& session = user.workspace.session;
        session.open(carWith(speakers));
        QVERIFY(user.settle() && session.currentFilters());

        for (const char* step : {"analyzeStep", "designStep", "pushStep", "verifyStep"}) {
            QVERIFY(user.click(step));
            tour.visit(step);
        }
        QVERIFY(user.click("pushStep") && user.click("startLocalBoard") && user.settle());
        user.workspace.push();
        tour.visit("pushed");
        QVERIFY(user.choose("pushPlayer", "A convolver"));
        tour.visit("convolver");
        QVERIFY(user.choose("pushPlayer", "The EvenSeat board") && user.click("addTune"));
        user.type("tuneName", "Everyone on a long journey");
        tour.visit("tunes");
        tour.visitDialog("tunes", [&] { QVERIFY(user.click("compareTunes")); });
        QVERIFY(user.click("designStep") && user.click("allFigures"));
        tour.visit("figures");
        if (session.project().isSimulated()) {
            QVERIFY(user.click("verifyStep") && user.click("startVerifying"));
            QTRY_VERIFY_WITH_TIMEOUT(!user.workspace.verifying.isVerifying(), 120000);
            tour.visit("verified");
        }
        tour.visitMenus();

        QVERIFY(user.click("measureStep"));
        if (!session.project().isSimulated()) {
            tour.visit("imported");
            QVERIFY(user.click("measureAnew"));
        }
        for (const char* stage :
             {"devicesStage", "speakersStage", "levelStage", "seatsStage", "takesStage"}) {
            QVERIFY(user.click(stage));
            tour.visit(stage);
        }
        QVERIFY2(tour.faults().isEmpty(), qPrintable(tour.faults().join('\n')));
        VERIFY_AT_LEAST(tour.views(), 25);
    }
};

EVENSEAT_TEST(LayoutTest)
#include "layout_test.moc"
