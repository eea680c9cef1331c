#include "dsp_target/link/board_check.h"
#include "dsp_target/link/board_link.h"
#include "dsp_target/link/ports.h"
#include "dsp_target/link/transport.h"
#include "tests/dsp_target/protocol/memory_board.h"
#include "tests/support/board_process.h"
#include "tests/support/checks.h"

#include <QElapsedTimer>
#include <QFileInfo>
#include <QThread>

#include <fcntl.h>
#include <random>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// A serial port that calls back as soon as a commit has gone out.
class WatchedTransport final : public Transport {
public:
    WatchedTransport(const QString& path, std::function<void()> onCommit)
        : port_(openSerialTransport(path)), onCommit_(std::move(onCommit)) {}

    QString name() const override { return port_->name(); }
    void write(const QByteArray& bytes) override {
        port_->write(bytes);
        const int commandAt = 3; // after the zero, the stuffing's code and the version
        if (dsp::Command(bytes[commandAt]) == dsp::Command::CommitUpload) {
            port_->read(0); // sends it; an answer lost here is asked for again
            onCommit_();
        }
    }
    QByteArray read(int timeoutMs) override { return port_->read(timeoutMs); }

private:
    std::unique_ptr<Transport> port_;
    std::function<void()> onCommit_;
};

/// The system kills this board at the moment that it has written so many bytes of a file.
bool startWithFileSizeLimit(BoardProcess& board, rlim_t bytes) {
    const rlimit noCoreFile{0, 0};
    setrlimit(RLIMIT_CORE, &noCoreFile);
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit small{bytes, usual.rlim_max};
    setrlimit(RLIMIT_FSIZE, &small);
    const bool started = board.start({"--outputs", "3"});
    setrlimit(RLIMIT_FSIZE, &usual);
    return started;
}

} // namespace

class RealBoardTest : public QObject {
    Q_OBJECT

private slots:
    void aKillWhileStoringLeavesTheOldOrTheNewFilters() {
        BoardProcess board;
        const auto restart = [&] {
            board.kill();
            return board.start({"--outputs", "3"});
        };
        QVERIFY(restart());
        QElapsedTimer storing;
        std::uint64_t old =
            BoardLink(std::make_unique<WatchedTransport>(board.port(), [&] { storing.start(); }))
                .push(MadeUpFilters(0, 600).view(), "", {}, 1)
                .playing()
                .digest;
        const auto storeUs = static_cast<unsigned long>(storing.nsecsElapsed() / 1000);
        std::mt19937 random(1);
        int tookNew = 0;
        for (unsigned round = 1; round <= 40; ++round) {
            const MadeUpFilters fresh(round, 600);
            const bool atAByte = round % 2 == 0;
            if (atAByte) {
                board.kill();
                QVERIFY(startWithFileSizeLimit(board, 1 + random() % (4 * fresh.taps.size())));
            }
            const auto killSoon = [&] {
                if (atAByte)
                    return;
                QThread::usleep(random() % (2 * storeUs));
                board.kill();
            };
            const QString error = errorFrom([&] {
                BoardLink(std::make_unique<WatchedTransport>(board.port(), killSoon))
                    .push(fresh.view(), "", {}, int(random() % dsp::presetCount));
            });
            VERIFY_CONTAINS(error, "was lost");

            QVERIFY(restart());
            BoardLink link(board.port());
            QCOMPARE(link.status().fault, dsp::BoardFault::None);
            const std::uint64_t playing = dsp::digestOf(link.readFilters().view());
            QVERIFY(playing == old || (!atAByte && playing == fresh.digest()));
            tookNew += playing != old ? 1 : 0;
            old = playing;
        }
        qInfo("%d of 40 took the new; a store takes %lu us", tookNew, storeUs);
        BoardLink link(board.port());
        QVERIFY(checkEngine(link).passed());
    }

    void aForbiddenPortNamesItsGroup() {
        BoardProcess board;
        QVERIFY(board.start());
        const QString path = QFileInfo(board.port()).canonicalFilePath();
        // Permissions do not bind root, so root tries as somebody else.
        const bool isRoot = geteuid() == 0;
        const uid_t nobody = 65534;
        const gid_t dialout = 20;
        if (isRoot) {
            QVERIFY(chown(qPrintable(path), 0, dialout) == 0 && chmod(qPrintable(path), 0660) == 0);
            QVERIFY(setresuid(nobody, nobody, 0) == 0);
        } else {
            QVERIFY(chmod(qPrintable(path), 0060) == 0);
        }
        const PortProbe probe = findBoards({path}).at(0);
        QVERIFY(!isRoot || setresuid(0, 0, 0) == 0);
        QCOMPARE(probe.state, PortState::NoPermission);
        VERIFY_CONTAINS(probe.problem, "Join the group " + QFileInfo(path).group());
    }

    void onlyAllowedPortsAreProbed() {
        BoardProcess board;
        BoardProcess taken;
        QVERIFY(board.start() && taken.start());
        const BoardLink holder(taken.port());
        const int other = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
        QVERIFY(other >= 0 && grantpt(other) == 0 && unlockpt(other) == 0);

        const auto probes = findBoards({board.filePath("none"), taken.port(), board.port()});
        QCOMPARE(probes.at(0).state, PortState::Absent);
        QCOMPARE(probes.at(1).state, PortState::Busy);
        QCOMPARE(probes.at(2).state, PortState::Board);
        QCOMPARE(probes.at(2).info.rateHz, 48000U);
        char byte = 0;
        QVERIFY(read(other, &byte, 1) < 1);
        QCOMPARE(findBoards({ptsname(other)}).at(0).state, PortState::NotABoard);
        QCOMPARE(read(other, &byte, 1), 1);
        close(other);
    }
};

EVENSEAT_TEST(RealBoardTest)
#include "real_board_posix_test.moc"
