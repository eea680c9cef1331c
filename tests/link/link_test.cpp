#include "dsp_target/link/board_link.h"
#include "dsp_target/link/board_text.h"
#include "dsp_target/link/channel.h"
#include "tests/protocol/memory_board.h"
#include "tests/support/checks.h"

#include <QTemporaryFile>

#include <random>

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// Sees each piece on its way, in either direction, and may change it.
using Fault = std::function<void(QByteArray&)>;

class MemoryChannel final : public Channel {
public:
    MemoryChannel(MemoryBoard& board, Fault fault) : board_(board), fault_(std::move(fault)) {}

    QString name() const override { return "memory"; }
    void write(const QByteArray& bytes) override {
        const QByteArray arrived = carry(bytes);
        const auto reply =
            board_.receive(std::vector<std::uint8_t>(arrived.begin(), arrived.end()));
        waiting_ += carry(QByteArrayView(reply).toByteArray());
    }
    QByteArray read(int) override { return std::exchange(waiting_, {}); }

private:
    QByteArray carry(QByteArray bytes) {
        if (fault_ && !bytes.isEmpty())
            fault_(bytes);
        return bytes;
    }

    MemoryBoard& board_;
    Fault fault_;
    QByteArray waiting_;
};

BoardLink linkTo(MemoryBoard& board, Fault fault = {}) {
    return BoardLink(std::make_unique<MemoryChannel>(board, std::move(fault)));
}

void garble(QByteArray& bytes, std::mt19937& random) {
    const auto at = qsizetype(random() % bytes.size());
    switch (random() % 20) {
    case 0:
        bytes.remove(at, 1);
        break;
    case 1:
        bytes[at] = char(bytes[at] ^ (1 << random() % 8));
        break;
    case 2:
        bytes.truncate(at);
        break;
    case 3:
        bytes = bytes.repeated(2);
        break;
    }
}

} // namespace

class LinkTest : public QObject {
    Q_OBJECT

    const MadeUpFilters old{1};
    const MadeUpFilters fresh{2, 300};

private slots:
    void aPushReportsProgressAndStatus() {
        MemoryBoard board;
        std::vector<double> steps;
        const Progress progress([&](double done) { return steps.push_back(done), true; });
        const auto status = linkTo(board).push(fresh.view(), "Fører", progress, 2);
        QCOMPARE(status.activePreset, 2);
        QCOMPARE(toText(status.playing().name), "Fører");
        QCOMPARE(status.playing().digest, fresh.digest());
        QVERIFY(steps.size() > 5 && std::ranges::is_sorted(steps) && steps.back() == 1);
    }

    void cancellingKeepsTheOldFilters() {
        MemoryBoard board;
        BoardLink link = linkTo(board);
        link.push(old.view(), "");
        const Progress cancelAtTheEnd([](double done) { return done < 1; });
        QVERIFY_THROWS_EXCEPTION(Cancelled, link.push(fresh.view(), "", cancelAtTheEnd));
        QCOMPARE(link.status().playing().digest, old.digest());
    }

    void aBadLineOnlySlowsAPush() {
        MemoryBoard board;
        std::mt19937 random(5);
        BoardLink link = linkTo(board, [&](QByteArray& bytes) { garble(bytes, random); });
        for (unsigned seed = 0; seed < 200; ++seed) {
            const MadeUpFilters filters(seed);
            QCOMPARE(link.push(filters.view(), "").playing().digest, filters.digest());
        }
    }

    void aCutCableLeavesTheOldOrTheNew() {
        std::map<std::uint64_t, int> endings;
        for (int cutAfter = 2; cutAfter < 28; ++cutAfter) {
            MemoryBoard board;
            linkTo(board).push(old.view(), "");
            int pieces = 0;
            BoardLink link = linkTo(board, [&](QByteArray& bytes) {
                if (++pieces > cutAfter)
                    bytes.chop(bytes.size() / 2);
            });
            VERIFY_CONTAINS(errorFrom([&] { link.push(fresh.view(), ""); }), "stopped answering");
            board.restart();
            ++endings[board.status().playing().digest];
        }
        QCOMPARE(endings.size(), 2U);
        QVERIFY(endings.contains(old.digest()) && endings.contains(fresh.digest()));
    }

    void aPushOutlastsARestartAtAnyMoment() {
        for (int moment = 1; moment <= 28; ++moment) {
            MemoryBoard board;
            int pieces = 0;
            BoardLink link = linkTo(board, [&](QByteArray&) {
                if (++pieces == moment)
                    board.restart();
            });
            QCOMPARE(link.push(fresh.view(), "").playing().digest, fresh.digest());
        }
    }

    void refusalsGiveTheNumbers() {
        MemoryBoard board;
        BoardLink link = linkTo(board);
        const auto refusal = [&](auto change) {
            MadeUpFilters filters = old;
            change(filters.layout);
            return errorFrom([&] { link.push(filters.view(), ""); });
        };
        VERIFY_CONTAINS(refusal([](auto& layout) { layout.outputs = 6; }),
                        "6 outputs, and the board takes 4");
        VERIFY_CONTAINS(refusal([](auto& layout) { layout.delayFrames = 9600; }),
                        "200 ms of latency, and the board takes 100");
        VERIFY_CONTAINS(refusal([](auto& layout) { layout.bassTaps = 1500; }),
                        "1000 ms of bass filter, and the board takes 200");
        VERIFY_CONTAINS(refusal([](auto& layout) { layout.rateHz = 44100; }),
                        "44100 Hz, but the board runs at 48000");
        VERIFY_CONTAINS(refusal([](auto& layout) { layout.gain = 9; }), "its limit is 12 dB");
        VERIFY_CONTAINS(errorFrom([&] { link.selectPreset(4); }), "no preset 5");
    }

    void otherDevicesAreNamed() {
        MemoryBoard board;
        VERIFY_CONTAINS(
            errorFrom([&] { linkTo(board, [](QByteArray& bytes) { bytes = "OK\r\n"; }); }),
            "not an EvenSeat board");
        QTemporaryFile file;
        QVERIFY(file.open());
        VERIFY_CONTAINS(errorFrom([&] { BoardLink{file.fileName() + "-absent"}; }),
                        "There is no serial port");
        VERIFY_CONTAINS(errorFrom([&] { BoardLink{file.fileName()}; }),
                        "cannot be opened as a serial port");
        QCOMPARE(file.size(), 0);
    }

    void aForbiddenPortNamesItsGroup() {
        QTemporaryFile file;
        QVERIFY(file.open() && file.setPermissions({}));
        if (QFile(file.fileName()).open(QIODevice::ReadWrite))
            QSKIP("Permissions do not bind this user");
        VERIFY_CONTAINS(errorFrom([&] { BoardLink{file.fileName()}; }), "Join the group");
    }
};

QTEST_GUILESS_MAIN(LinkTest)
#include "link_test.moc"
