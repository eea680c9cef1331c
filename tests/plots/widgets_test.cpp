#include "plots/axis.h"
#include "plots/colors.h"
#include "plots/condition_plot.h"
#include "plots/filter_gain_plot.h"
#include "plots/inverse_grid.h"
#include "plots/response_plot.h"
#include "tests/support/checks.h"

#include <QScrollBar>
#include <QSignalSpy>

using namespace evenseat;
using Values = std::vector<double>;

namespace {

constexpr Band band{40, 300};

void showPlot(QWidget& plot) {
    plot.resize(640, 360);
    plot.show();
    QVERIFY(QTest::qWaitForWindowExposed(&plot));
}

void showTwoPeaks(ConditionPlot& plot) {
    plot.setCondition({.hz = {40, 80, 120, 200, 300},
                       .condition = {2, 20, 3, 50, 2},
                       .singularValuesDb = {},
                       .peaks = {{200, 50}, {80, 20}},
                       .noisyBands = {{250, 300}}},
                      band);
    showPlot(plot);
}

void click(ConditionPlot& plot, double hz) {
    QTest::mouseClick(plot.canvas(), Qt::LeftButton, {}, plot.canvasPoint(hz));
}

void drag(ConditionPlot& plot, double fromHz, double toHz) {
    QTest::mousePress(plot.canvas(), Qt::LeftButton, {}, plot.canvasPoint(fromHz));
    QTest::mouseMove(plot.canvas(), plot.canvasPoint(toHz));
    QTest::mouseRelease(plot.canvas(), Qt::LeftButton, {}, plot.canvasPoint(toHz));
}

Prediction twoSeats() {
    Prediction prediction;
    prediction.hz = {50, 200};
    prediction.seats = {{1, {70, 74}, {72, 72}}, {2, {66, 70}, {69, 69}}};
    prediction.outputs = {{2, {-3, 5}}};
    return prediction;
}

bool showsColor(const QImage& image, QRect area, QColor color) {
    for (int y = area.top(); y <= area.bottom(); ++y)
        for (int x = area.left(); x <= area.right(); ++x)
            if (const QColor seen = image.pixelColor(x, y);
                std::abs(seen.red() - color.red()) + std::abs(seen.green() - color.green()) +
                    std::abs(seen.blue() - color.blue()) <
                30)
                return true;
    return false;
}

} // namespace

class WidgetsTest : public QObject {
    Q_OBJECT

private slots:
    void axesHaveOrdinaryNumbers() {
        QCOMPARE(logTicks(20, 1000, 8), (Values{20, 50, 100, 200, 500, 1000}));
        QCOMPARE(logTicks(40, 300, 12), (Values{40, 50, 70, 100, 150, 200, 300}));
        VERIFY_AT_LEAST(logTicks(105, 133, 12).size(), 2);
        VERIFY_AT_MOST(logTicks(1, 1e16, 7).size(), 7);
        QVERIFY(logTicks(0, 100, 7).empty());
        QCOMPARE(tickLabel(50), "50");
        QCOMPARE(tickLabel(1000), "1k");
    }

    void clickPicksTheNearestPeakOnce() {
        ConditionPlot plot;
        showTwoPeaks(plot);
        const QSignalSpy edits(&plot, &ConditionPlot::picksEdited);
        click(plot, 150);
        click(plot, 100);
        click(plot, 250);
        QCOMPARE(plot.picks(), (Values{200, 80}));
        QCOMPARE(edits.size(), 2);
        QCOMPARE(plot.selectedPick(), 0);
    }

    void dragMovesAPickWithinTheBand() {
        ConditionPlot plot;
        showTwoPeaks(plot);
        plot.setPicks({80, 200});
        const QSignalSpy started(&plot, &ConditionPlot::dragStarted);
        const QSignalSpy finished(&plot, &ConditionPlot::dragFinished);
        drag(plot, 200, 150);
        VERIFY_NEAR(plot.picks()[1], 150, 1);
        drag(plot, 80, 37);
        QCOMPARE(plot.picks()[0], band.lowHz);
        QCOMPARE(started.size(), 2);
        QCOMPARE(finished.size(), 2);
    }

    void deleteRemovesTheSelectedPick() {
        ConditionPlot plot;
        showTwoPeaks(plot);
        plot.setPicks({80, 200});
        QTest::keyClick(plot.canvas(), Qt::Key_Delete);
        QCOMPARE(plot.picks(), (Values{80, 200}));
        click(plot, 80);
        QTest::keyClick(plot.canvas(), Qt::Key_Delete);
        QCOMPARE(plot.picks(), Values{200});
    }

    void anEmptyPlotTakesNoPicks() {
        ConditionPlot plot;
        showPlot(plot);
        click(plot, 100);
        QVERIFY(plot.picks().empty());
    }

    void responsesAreShownAboutTheirMeanBefore() {
        ResponsePlot plot;
        plot.showBeforeAndAfter(twoSeats(), numberedCabin(2, 2), band);
        QCOMPARE(plot.curves()[0].values, (Values{2, 2}));
        QCOMPARE(plot.curves()[3].values, (Values{-4, 0}));
    }

    void namesStayPlainText() {
        Cabin cabin = numberedCabin(2, 2);
        cabin.speakers[1].name = "<b>Sub</b>";
        FilterGainPlot plot;
        plot.showGains(twoSeats(), cabin, band, 6);
        showPlot(plot);
        const auto legendWidth = [&] {
            return plot.findChild<QWidget*>("QwtLegendViewContents")->sizeHint().width();
        };
        const int withTags = legendWidth();
        cabin.speakers[1].name = "Sub";
        plot.showGains(twoSeats(), cabin, band, 6);
        VERIFY_AT_LEAST(withTags - legendWidth(), plot.fontMetrics().horizontalAdvance("<b>"));
    }

    void colorsFollowThePalette() {
        ResponsePlot plot;
        plot.showBefore(twoSeats(), numberedCabin(2, 2), band);
        showPlot(plot);
        const QPalette dark(QColor(40, 40, 40));
        plot.setPalette(dark);
        const QImage image = plot.canvas()->grab().toImage();
        VERIFY_AT_MOST(image.pixelColor(plot.canvasPoint(120).x(), 4).lightness(), 60);
        QVERIFY(showsColor(image, image.rect(), seatColor(2, dark)));
    }

    void everyCellOfTheGridCanBeSeen_data() {
        QTest::addColumn<int>("speakers");
        QTest::addColumn<int>("seats");
        QTest::addColumn<bool>("scrolls");
        QTest::newRow("1x1") << 1 << 1 << false;
        QTest::newRow("8x8") << 8 << 8 << false;
        QTest::newRow("4x40") << 4 << 40 << true;
    }

    void everyCellOfTheGridCanBeSeen() {
        QFETCH(int, speakers);
        QFETCH(int, seats);
        QFETCH(bool, scrolls);
        PickAnalysis analysis;
        analysis.hz = {40, 100, 300};
        for (int speaker = 1; speaker <= speakers; ++speaker)
            for (int seat = 1; seat <= seats; ++seat)
                analysis.inverse.push_back({speaker, seat, {1, 9, 1}, {0.5, 1, 0}});
        InverseGrid grid;
        grid.setInverse(analysis, numberedCabin(speakers, seats));
        showPlot(grid);

        QScrollBar& bar = *grid.horizontalScrollBar();
        QCOMPARE(bar.maximum() > 0, scrolls);
        bar.setValue(bar.maximum());
        const QRect last = grid.cellRect(speakers - 1, seats - 1);
        QVERIFY(grid.viewport()->rect().contains(last));
        QVERIFY(
            showsColor(grid.viewport()->grab().toImage(), last, seatColor(seats, grid.palette())));
    }
};

QTEST_MAIN(WidgetsTest)
#include "widgets_test.moc"
