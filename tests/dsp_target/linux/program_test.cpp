#include "dsp_target/engine/offline_renderer.h"
#include "dsp_target/link/board_link.h"
#include "tests/dsp_target/protocol/memory_board.h"
#include "tests/support/board_process.h"
#include "tests/support/checks.h"

#include <QFileInfo>
#include <QThread>

#include <sndfile.h>

using namespace evenseat;
using namespace evenseat::test;

namespace {

std::vector<float> stereoClicks() {
    std::vector<float> samples(2 * 20000);
    samples[0] = 0.5F;
    samples.back() = -0.25F;
    return samples;
}

int renderClicks(BoardProcess& board, int rateHz = 48000) {
    SF_INFO format{0, rateHz, 2, SF_FORMAT_WAV | SF_FORMAT_FLOAT, 0, 0};
    SNDFILE* file = sf_open(qPrintable(board.filePath("in.wav")), SFM_WRITE, &format);
    const auto samples = stereoClicks();
    sf_write_float(file, samples.data(), sf_count_t(samples.size()));
    sf_close(file);
    return board.render(board.filePath("in.wav"), board.filePath("out.wav"));
}

std::vector<float> rendered(const BoardProcess& board) {
    SF_INFO format{};
    SNDFILE* file = sf_open(qPrintable(board.filePath("out.wav")), SFM_READ, &format);
    std::vector<float> samples(format.frames * format.channels);
    sf_readf_float(file, samples.data(), format.frames);
    sf_close(file);
    return samples;
}

} // namespace

class ProgramTest : public QObject {
    Q_OBJECT

    const MadeUpFilters filters{1, 2100};

private slots:
    void aPushSurvivesAPowerCut() {
        BoardProcess board;
        QVERIFY(board.start());
        QString error = "not run";
        const std::unique_ptr<QThread> worker(QThread::create([&] {
            error = errorFrom([&] { BoardLink(board.port()).push(filters.view(), "Front"); });
        }));
        worker->start();
        worker->wait();
        QCOMPARE(error, "");
        board.kill();
        QVERIFY(board.start());
        const auto status = BoardLink(board.port()).status();
        QCOMPARE(status.playing().digest, filters.digest());
        QCOMPARE(status.mode, dsp::BoardMode::Enabled);

        QCOMPARE(renderClicks(board), 0);
        dsp::OfflineRenderer renderer(filters.view());
        auto expected = renderer.render(stereoClicks(), 2);
        std::ranges::copy(renderer.renderTail(), std::back_inserter(expected));
        QVERIFY(rendered(board) == expected);

        QCOMPARE(board.stop(), 0);
        QVERIFY(!QFileInfo(board.port()).isSymLink() && !QFile::exists(board.port()));
    }

    void takesTheLargestDesigns() {
        BoardProcess board;
        QVERIFY(board.start());
        MadeUpFilters large = filters;
        large.layout.outputs = 16;
        large.layout.delayFrames = 24000;
        large.taps.resize(large.layout.tapCount());
        QCOMPARE(BoardLink(board.port()).push(large.view(), "").playing().digest, large.digest());
    }

    void renderFollowsTheMode() {
        BoardProcess board;
        QVERIFY(board.start());
        BoardLink link(board.port());
        link.push(filters.view(), "");
        link.setMode(dsp::BoardMode::Bypassed);
        QCOMPARE(renderClicks(board), 0);
        auto samples = rendered(board);
        QCOMPARE(samples.at(3 * 960), 0.25F);
        QCOMPARE(std::ranges::count(samples, 0), std::ssize(samples) - 3);

        link.setMode(dsp::BoardMode::Muted);
        QCOMPARE(renderClicks(board), 0);
        samples = rendered(board);
        QCOMPARE(std::ranges::count(samples, 0), std::ssize(samples));
        VERIFY_CONTAINS(board.messages(), "muted");
    }

    void hostsCanConnectOneAfterAnother() {
        BoardProcess board;
        QVERIFY(board.start());
        for (int host = 0; host < 30; ++host)
            QCOMPARE(BoardLink(board.port()).info().rateHz, 48000U);
        BoardLink link(board.port());
        VERIFY_CONTAINS(errorFrom([&] { BoardLink{board.port()}; }), "busy");
        board.kill();
        VERIFY_CONTAINS(errorFrom([&] { link.status(); }), "was lost");
    }

    void aProgramsOwnThreadsTakeTurnsAtThePort() {
        BoardProcess board;
        QVERIFY(board.start());
        std::optional<BoardLink> slowPoll(board.port());
        QString error = "not run";
        const std::unique_ptr<QThread> take(
            QThread::create([&] { error = errorFrom([&] { BoardLink(board.port()).status(); }); }));
        take->start();
        take->wait(2500); // another program would have given up
        slowPoll.reset();
        take->wait();
        QCOMPARE(error, "");
    }

    void aTrialOutlivesItsLinkAndLapsesWithoutOne() {
        BoardProcess board;
        QVERIFY(board.start());
        const MadeUpFilters edited(2, 2100);
        BoardLink(board.port()).push(filters.view(), "");
        BoardLink(board.port()).tryOut(edited.view(), 0);
        QCOMPARE(BoardLink(board.port()).status().playing().digest, edited.digest());
        QThread::msleep(dsp::trialLeaseMs + 200);
        QCOMPARE(BoardLink(board.port()).status().playing().digest, filters.digest());
    }

    void filesMayHaveAnyLettersInTheirNames() {
        BoardProcess board;
        QVERIFY(board.start());
        BoardLink(board.port()).push(filters.view(), "");
        QCOMPARE(renderClicks(board), 0);
        const QString in = board.filePath("вход 入.wav");
        const QString out = board.filePath("выход 出.wav");
        QVERIFY(QFile::rename(board.filePath("in.wav"), in));
        QCOMPARE(board.render(in, out), 0);
        QCOMPARE(QFileInfo(out).size(), QFileInfo(board.filePath("out.wav")).size());
        QCOMPARE(board.render(board.filePath("нет.wav"), out), 1);
        VERIFY_CONTAINS(board.messages(), "нет.wav");
    }

    void aDesignForAnotherRateIsNotPlayed() {
        BoardProcess board;
        QVERIFY(board.start());
        BoardLink(board.port()).push(filters.view(), "");
        QCOMPARE(renderClicks(board, 44100), 1);
        VERIFY_CONTAINS(board.messages(), "44100 Hz");
        board.stop();
        QVERIFY(board.start({"--rate", "44100"}));
        QCOMPARE(BoardLink(board.port()).status().fault, dsp::BoardFault::UnplayableDesign);
    }

    void damagedStateMutesWithAMessage() {
        BoardProcess board;
        QVERIFY(board.start());
        BoardLink(board.port()).push(filters.view(), "");
        board.stop();
        QVERIFY(QFile::resize(board.stateFolder() + "/preset-1.bin", 5000));
        QVERIFY(board.start());
        VERIFY_CONTAINS(board.messages(), "damaged");
        QCOMPARE(BoardLink(board.port()).status().mode, dsp::BoardMode::Muted);
        QCOMPARE(renderClicks(board), 1);
        QVERIFY(!QFile::exists(board.filePath("out.wav")));
    }

    void mistakesGetTheirExitCodes() {
        BoardProcess board;
        const QString state = "--state=" + board.stateFolder();
        QCOMPARE(board.run({"--help"}), 0);
        QCOMPARE(board.run({state}), 2);
        QCOMPARE(board.run({state, "--render", "in.wav"}), 2);
        QCOMPARE(board.run({state, "--pty", board.port(), "--outputs", "17"}), 2);
        QCOMPARE(board.run({state, "--port", board.filePath("absent")}), 1);
        QCOMPARE(renderClicks(board), 1);
        VERIFY_CONTAINS(board.messages(), "No design");
        QCOMPARE(board.run({state, "--pty", board.filePath("in.wav")}), 1);
        QVERIFY(QFileInfo(board.filePath("in.wav")).size() > 0);
        QVERIFY(board.start());
        QCOMPARE(board.run({state, "--pty", board.filePath("second")}), 1);
        VERIFY_CONTAINS(board.messages(), "Another board");
    }
};

EVENSEAT_TEST(ProgramTest)
#include "program_test.moc"
