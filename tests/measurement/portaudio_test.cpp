#include "core/room/simulated_cabin.h"
#include "measurement/device/devices.h"
#include "measurement/device/portaudio/transfer.h"
#include "measurement/measure.h"
#include "tests/measurement/recovery.h"
#include "tests/support/checks.h"
#include "tests/support/jack_room.h"
#include "tests/support/paths.h"

#include <sndfile.hh>

using namespace evenseat;
using namespace evenseat::test;

namespace {

constexpr int speakers = 4;
constexpr int microphones = 5;

std::string pathOf(const QString& folder, int speaker, int microphone) {
    return QString("%1/s%2_p%3.wav").arg(folder).arg(speaker).arg(microphone).toStdString();
}

void writeMadeUpRoom(const QString& folder) {
    const Measurement room = simulateCabin({speakers, microphones, 1}, JackRoom::rateHz);
    for (int microphone = 1; microphone <= microphones; ++microphone)
        for (int speaker = 1; speaker <= speakers; ++speaker) {
            const Samples& samples = room.responses[microphone - 1][speaker - 1];
            SndfileHandle(pathOf(folder, speaker, microphone), SFM_WRITE,
                          SF_FORMAT_WAV | SF_FORMAT_FLOAT, 1, JackRoom::rateHz)
                .write(samples.data(), std::ssize(samples));
        }
}

Measurement readRoom(const QString& folder) {
    Measurement room{numberedCabin(speakers, microphones), Origin::Imported, JackRoom::rateHz, {}};
    for (int microphone = 1; microphone <= microphones; ++microphone) {
        auto& row = room.responses.emplace_back();
        for (int speaker = 1; speaker <= speakers; ++speaker) {
            SndfileHandle file(pathOf(folder, speaker, microphone));
            file.read(row.emplace_back(file.frames()).data(), file.frames());
        }
    }
    validate(room);
    return room;
}

} // namespace

#define SKIP_WITHOUT_JACK()                                                                        \
    do {                                                                                           \
        if (!JackRoom::isInstalled())                                                              \
            QSKIP("JACK or jconvolver is not installed");                                          \
    } while (false)

class PortAudioTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() {
        folder_ = referencePath("data/listening-room");
        if (folder_.isEmpty()) {
            folder_ = scratch_.path();
            writeMadeUpRoom(folder_);
        }
    }

    void recoversWhatJconvolverPlays() {
        SKIP_WITHOUT_JACK();
        JackRoom room(folder_, speakers, microphones);
        const auto device = openDevice(JackRoom::deviceName);
        QCOMPARE(device->info().outputs, speakers);
        QCOMPARE(device->info().inputs, microphones);
        room.freewheel();
        const Measurement measured =
            measure(*device, {.outputs = {1, 2, 3, 4}, .inputs = {1, 2, 3, 4, 5}});
        room.stop();

        QCOMPARE(measured.origin, Origin::Measured);
        const Recovery recovery = compareMatrices(measured, readRoom(folder_));
        qInfo("Worst path: %.1f dB, at a gain of %.5f", recovery.worstErrorDb, recovery.gain);
        VERIFY_AT_MOST(recovery.worstErrorDb, -40);
        VERIFY_NEAR(recovery.gain, 1, 0.01);
    }

    void namesWhyAStreamDidNotRun() {
        SKIP_WITHOUT_JACK();
        JackRoom room(folder_, 2, 2);
        const auto device = openDevice(JackRoom::deviceName);
        MeasureSettings settings{.outputs = {1, 2}, .inputs = {1}, .periods = maxPeriods};
        room.freewheel();
        QVERIFY_THROWS_EXCEPTION(
            Cancelled, measure(*device, settings, Progress([](double done) { return done == 0; })));

        settings.rateHz = 44100;
        VERIFY_CONTAINS(errorFrom([&] { measure(*device, settings); }), "own rate of 48000 Hz");
        room.stop();
        VERIFY_CONTAINS(errorFrom([&] { measure(*device, settings); }), "no longer there");
    }

    void anAbsentDeviceListsTheOthers() {
        QVERIFY(listDevices().back().simulated);
        const QString error = errorFrom([] { openDevice("No such card"); });
        VERIFY_CONTAINS(error, "no audio device named \"No such card\"");
        VERIFY_CONTAINS(error, "\"Simulated cabin\"");
    }

    void everyStatusFlagIsADropoutOnceSoundHasStarted() {
        const Playback playback{48000, 8, {{.output = 2, .startFrame = 1, .samples = {1, 2, 3}}}};
        const Samples input{0.1F, 0.2F, 0.3F, -0.4F};
        const std::pair<PaStreamCallbackFlags, std::string> kinds[] = {
            {paInputUnderflow, "input underflow"},
            {paInputOverflow, "input overflow"},
            {paOutputUnderflow, "output underflow"},
            {paOutputOverflow, "output overflow"}};
        for (const auto& [flag, name] : kinds) {
            portaudio::Transfer transfer(playback, {2}, 2, 2);
            Samples output(4, 9);
            transfer.process(input.data(), output.data(), 2, flag);
            QCOMPARE(output, Samples({0, 0, 0, 1}));
            const StreamState first = transfer.nextState();
            QVERIFY(first.dropouts.empty());
            QCOMPARE(first.inputPeaks, Samples{0.4F});
            transfer.process(input.data(), output.data(), 2, flag);
            QCOMPARE(transfer.nextState().dropouts, std::vector{name});
        }
    }

    void mutingSilencesTheNextBuffer() {
        const Playback playback{
            48000, 4, {{.output = 1, .startFrame = 0, .samples = {1, 1, 1, 1}}}};
        portaudio::Transfer transfer(playback, {1}, 1, 1);
        const Samples input(2);
        Samples output(2, 9);
        transfer.mute();
        QCOMPARE(transfer.process(input.data(), output.data(), 2, 0), paComplete);
        QCOMPARE(output, Samples(2));
    }

    // Last, since PortAudio finds no new devices after this.
    void survivesTheServerGoingAway() {
        SKIP_WITHOUT_JACK();
        JackRoom room(folder_, 1, 1);
        const auto device = openDevice(JackRoom::deviceName);
        const Progress stopServer([&](double done) {
            if (done > 0)
                room.stop();
            return true;
        });
        const QString error = errorFrom([&] {
            measure(*device, {{1}, {1}, -30, maxPeriods}, stopServer);
        });
        QVERIFY2(error.contains("stopped during") || error.contains("dropout"), qPrintable(error));
    }

private:
    QTemporaryDir scratch_;
    QString folder_;
};

QTEST_GUILESS_MAIN(PortAudioTest)
#include "portaudio_test.moc"
