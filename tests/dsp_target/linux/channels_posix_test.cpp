// What the real program plays of designs with channels.

#include "app/formats/io/audio_file.h"
#include "core/playback/board_filters.h"
#include "core/signal/frequency_grid.h"
#include "dsp_target/link/board_link.h"
#include "tests/dsp_target/link/made_up_car.h"
#include "tests/support/board_process.h"
#include "tests/support/checks.h"
#include "tests/support/fourier_sum.h"

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// Each output's impulse response from one input.
std::vector<Samples> responsesOf(BoardProcess& board, int rateHz, int input) {
    Audio click{rateHz, {Samples(1), Samples(1)}};
    click.channels[input][0] = 1;
    writeWav(board.filePath("in.wav"), click);
    if (board.render(board.filePath("in.wav"), board.filePath("out.wav")) != 0)
        throw std::runtime_error(board.messages().toStdString());
    return AudioReader(board.filePath("out.wav")).readAll().channels;
}

} // namespace

class ChannelsTest : public QObject {
    Q_OBJECT

private slots:
    void playsWhatIsExported_data() {
        QTest::addColumn<CarDesign>("design");
        QTest::addColumn<int>("rateHz");
        for (const int rateHz : {44100, 48000, 96000}) {
            QTest::addRow("matrix at %d", rateHz) << CarDesign::WithMatrix << rateHz;
            QTest::addRow("parametric at %d", rateHz) << CarDesign::Parametric << rateHz;
        }
    }
    void playsWhatIsExported() {
        QFETCH(CarDesign, design);
        QFETCH(int, rateHz);
        const Filters filters = madeUpCar(design);
        BoardProcess board;
        QVERIFY(board.start({"--rate", QString::number(rateHz), "--outputs", "3"}));
        BoardLink(board.port()).push(fitToBoard(filters, rateHz).view(), "");
        const auto exported = impulseResponses(filters, rateHz);
        double worstDb = -400;
        for (int input = 0; input < 2; ++input) {
            const std::vector<Samples> played = responsesOf(board, rateHz, input);
            for (int output = 0; output < 3; ++output) {
                const Samples& expected = exported[output][input];
                if (expected == Samples(expected.size()))
                    QVERIFY(played[output] == Samples(played[output].size()));
                else
                    worstDb = std::max(errorDb(played[output], expected), worstDb);
            }
        }
        qInfo("The worst path is %.1f dB from the export", worstDb);
        VERIFY_AT_MOST(worstDb, -100);
    }

    void bypassDropsTheEqAndKeepsTheCrossover() {
        constexpr int rateHz = 48000;
        BoardProcess board;
        QVERIFY(board.start({"--outputs", "3"}));
        BoardLink link(board.port());
        link.push(fitToBoard(madeUpCar(CarDesign::WithMatrix), rateHz).view(), "");
        link.setMode(dsp::BoardMode::Bypassed);
        const Samples tweeter = responsesOf(board, rateHz, 1)[2];
        const auto levelDb = [&](double hz) {
            return gainToDb(
                std::abs(fourierSum(tweeter, rateHz, hz) / fourierSum(tweeter, rateHz, 16000)));
        };
        VERIFY_NEAR(levelDb(2500), -6.02, 0.01);
        for (const double hz : logSpacedHz({10, 600}, 6))
            VERIFY_AT_MOST(levelDb(hz), -49);
    }
};

EVENSEAT_TEST(ChannelsTest)
#include "channels_posix_test.moc"
