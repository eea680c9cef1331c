#include "dsp_target/protocol/frame.h"
#include "tests/dsp_target/protocol/memory_board.h"
#include "tests/support/checks.h"

#include <QTest>

#include <fstream>
#include <random>

using namespace evenseat::dsp;

namespace {

using ByteList = std::vector<std::uint8_t>;

ByteList encode(const ByteList& payload) {
    const EncodedFrame frame({protocolVersion, Command::UploadTaps, false, 0x01020304, payload});
    return {frame.bytes().begin(), frame.bytes().end()};
}

std::vector<ByteList> payloadsIn(const std::vector<ByteList>& stream) {
    FrameParser parser;
    std::vector<ByteList> payloads;
    for (const ByteList& piece : stream) {
        for (const std::uint8_t byte : piece) {
            if (const auto frame = parser.take(byte))
                payloads.emplace_back(frame->payload.begin(), frame->payload.end());
        }
    }
    return payloads;
}

/// From a list such as "00 01*5 ff".
void appendListed(ByteList& bytes, const std::string& list) {
    for (const QByteArray& item : QByteArray::fromStdString(list).split(' '))
        bytes.insert(bytes.end(), item.size() > 2 ? item.mid(3).toInt() : 1,
                     std::uint8_t(item.left(2).toInt(nullptr, 16)));
}

} // namespace

class FrameTest : public QObject {
    Q_OBJECT

private slots:
    void checksumsGiveThePublishedCheckValues() {
        const ByteList digits{'1', '2', '3', '4', '5', '6', '7', '8', '9'};
        QCOMPARE(crc32(digits), 0xCBF43926U);
        QCOMPARE(crc64(digits), 0x995DC9BBDF1939FAULL);
        QCOMPARE(crc64(Bytes(digits).subspan(4), crc64(Bytes(digits).first(4))), crc64(digits));
    }

    // Its bytes were worked out apart from this code, with zlib's checksum.
    void theWorkedExampleIsWhatABoardDoes() {
        std::ifstream page(PROTOCOL_PAGE);
        ByteList requests;
        ByteList replies;
        for (std::string line; std::getline(page, line);) {
            if (line.starts_with("    > "))
                appendListed(requests, line.substr(6));
            if (line.starts_with("    < "))
                appendListed(replies, line.substr(6));
        }
        using evenseat::test::MemoryBoard;
        MemoryBoard released(MemoryBoard::Kind::WithoutChannels);
        QVERIFY(released.receive(requests) == replies);

        // A board with channels answers the first release's host alike, but for a longer info.
        MemoryBoard board;
        std::vector<ByteList> payloads = payloadsIn({board.receive(requests)});
        ByteList& hello = payloads.at(0);
        QCOMPARE(hello.size(), 1U + 92);
        hello.resize(1 + 84);
        hello[1 + 80] ^= channelsFeature | trialsFeature;
        QVERIFY(payloads == payloadsIn({replies}));
        QVERIFY(board.records == released.records);
        const auto response = board.impulseResponse();
        QVERIFY(response[0] == 0.5F && response[1] == 0.25F && response[2] == 0);
    }

    void messagesHaveTheDocumentedSizes() {
        QCOMPARE(Writer(FilterLayout{}).bytes().size(), 160U);
        QCOMPARE(Writer(BoardInfo{}).bytes().size(), 84U);
        QCOMPARE(Writer(BoardStatus{}).bytes().size(), 508U);
        BoardStatus status;
        QVERIFY(Reader(Writer(BoardStatus{}).bytes().first(399))(status));
        QVERIFY(Reader(Writer(BoardStatus{}).bytes().first(435))(status));
    }

    void everyPayloadLengthRoundTrips() {
        for (std::size_t size = 0; size <= maxPayloadBytes; ++size) {
            for (const std::uint8_t filling : {0x00, 0xFF}) {
                const ByteList payload(size, filling);
                QVERIFY(payloadsIn({encode(payload)}) == std::vector<ByteList>{payload});
            }
        }
    }

    void aFlippedBitLosesOnlyItsOwnFrame() {
        const ByteList first{1, 0, 0, 2, 255, 0, 9};
        const ByteList second{4, 5};
        // A bit flipped in the opening zero is noise ahead of the frame, which spoils it as well.
        for (std::size_t bit = 0; bit < 8 * encode(first).size(); ++bit) {
            ByteList damaged = encode(first);
            damaged[bit / 8] ^= 1 << bit % 8;
            QVERIFY(payloadsIn({damaged, encode(second)}) == std::vector<ByteList>{second});
        }
    }

    void noiseBetweenFramesIsIgnored() {
        std::mt19937 random(1);
        ByteList noise(200000);
        std::ranges::generate(noise, [&] { return std::uint8_t(random()); });
        const ByteList payload{7};
        QVERIFY(payloadsIn({noise, ByteList(5000, 1), encode(payload)}) ==
                std::vector<ByteList>{payload});
    }

    void longNamesAreCutBetweenCharacters() {
        const std::string start(47, 'a');
        QVERIFY(Name::from(start + "\xC3\xB8").text() == start);
        QVERIFY(Name::from(start + "bc").text() == start + "b");
    }
};

EVENSEAT_TEST(FrameTest)
#include "frame_test.moc"
