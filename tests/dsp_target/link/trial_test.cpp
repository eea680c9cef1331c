#include "tests/dsp_target/link/memory_link.h"
#include "tests/support/checks.h"

using namespace evenseat;
using namespace evenseat::test;

namespace {

bool isSilent(const std::vector<float>& samples) {
    return std::ranges::all_of(samples, [](float sample) { return sample == 0; });
}

} // namespace

class TrialTest : public QObject {
    Q_OBJECT

    const MadeUpFilters kept = MadeUpFilters::withChannels(1, 300);
    MadeUpFilters muted = kept;

private slots:
    void initTestCase() { muted.channels[0].gain = 0; }

    void aTrialIsHeardButNeverStored() {
        const std::function<void(MemoryBoard&, BoardLink&)> endings[] = {
            [](MemoryBoard&, BoardLink& link) { link.endTrial(); },
            [](MemoryBoard& board, BoardLink&) { board.restart(); },
            [](MemoryBoard&, BoardLink& link) { link.selectPreset(0); },
            [](MemoryBoard&, BoardLink& link) {
                link.beginRoute({});
                link.endRoute();
            },
            [](MemoryBoard& board, BoardLink& link) {
                link.test({});
                board.clockMs += 1001;
            },
            [](MemoryBoard& board, BoardLink& link) {
                for (int poll = 0; poll < 3; ++poll) {
                    board.clockMs += 2000;
                    link.status();
                }
            }};
        for (const auto& end : endings) {
            MemoryBoard board;
            BoardLink link = linkTo(board);
            link.push(kept.view(), "");
            const auto heard = board.impulseResponse(0);
            const auto beside = board.impulseResponse(1);
            const auto records = board.records;

            link.tryOut(muted.view(), 0, kept.view());
            for (int renewal = 0; renewal < 3; ++renewal) {
                board.clockMs += dsp::trialLeaseMs;
                link.renewTrial();
            }
            QCOMPARE(link.status().playing().digest, muted.digest());
            QCOMPARE(link.status().stored().digest, kept.digest());
            QVERIFY(!isSilent(heard) && isSilent(board.impulseResponse(0)));
            QVERIFY(board.impulseResponse(1) == beside);

            end(board, link);
            QVERIFY(link.status().trial.empty());
            QVERIFY(board.impulseResponse(0) == heard);
            QVERIFY(board.records == records);
        }
    }

    void aTrialHasThePushsChecksAndKeepsTheMode() {
        MemoryBoard board;
        BoardLink link = linkTo(board);
        const auto errorOf = [&](const MadeUpFilters& filters, int preset = 0) {
            return errorFrom([&] { link.tryOut(filters.view(), preset, kept.view()); });
        };
        VERIFY_CONTAINS(errorOf(kept), "no design");
        link.push(kept.view(), "");
        MadeUpFilters loud = kept;
        loud.channels[0].gain = 100;
        VERIFY_CONTAINS(errorOf(loud), "amplify");
        VERIFY_CONTAINS(errorOf(MadeUpFilters(1)), "lack crossovers");
        QVERIFY(!errorOf(muted, 1).isEmpty());
        QVERIFY(link.status().trial.empty());

        for (const dsp::BoardMode mode : {dsp::BoardMode::Bypassed, dsp::BoardMode::Muted}) {
            link.setMode(mode);
            QCOMPARE(link.tryOut(muted.view(), 0).mode, mode);
            QVERIFY(isSilent(board.impulseResponse(0)));
            QCOMPARE(isSilent(board.impulseResponse(1)), mode == dsp::BoardMode::Muted);
        }

        MemoryBoard released(MemoryBoard::Kind::WithoutChannels);
        VERIFY_CONTAINS(errorFrom([&] { linkTo(released).tryOut(MadeUpFilters(1).view(), 0); }),
                        "Update the board");
    }

    void onlyChangesAreSent() {
        MemoryBoard board;
        qsizetype bytes = 0;
        BoardLink link = linkTo(board, [&](const QByteArray& piece) { bytes += piece.size(); });
        link.push(kept.view(), "");
        VERIFY_AT_LEAST(bytes, 7200);
        MadeUpFilters edited = kept;
        edited.biquads.back().b0 /= 2;
        bytes = 0;
        QCOMPARE(link.tryOut(edited.view(), 0, kept.view()).playing().digest, edited.digest());
        VERIFY_AT_MOST(bytes, 1000);

        // The board holds `edited`, so a host that thinks otherwise must send everything.
        QCOMPARE(link.tryOut(muted.view(), 0, kept.view()).playing().digest, muted.digest());
    }

    void storingATrialIsNotHeard() {
        const std::vector<float> sound(9600, 0.1F);
        std::vector<std::vector<float>> heard;
        for (const bool stores : {false, true}) {
            MemoryBoard board;
            BoardLink link = linkTo(board);
            link.push(muted.view(), "");
            link.tryOut(kept.view(), 0);
            board.play(sound, 0);
            if (stores)
                link.push(kept.view(), "");
            QCOMPARE(link.status().stored().digest == kept.digest(), stores);
            heard.push_back(board.play(sound, 0));
        }
        QVERIFY(!isSilent(heard[0]) && heard[0] == heard[1]);
    }
};

EVENSEAT_TEST(TrialTest)
#include "trial_test.moc"
