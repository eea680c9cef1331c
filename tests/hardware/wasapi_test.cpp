// The rules for Windows' sound devices, on made-up lists and callbacks.

#include "app/workflow/device_list.h"
#include "core/base/sound_card_rules.h"
#include "measurement/device/device_names.h"
#include "measurement/device/portaudio/transfer.h"
#include "measurement/device/wasapi_rules.h"
#include "tests/support/checks.h"

using namespace evenseat;
using namespace evenseat::portaudio;

namespace {

DeviceInfo endpoint(const char* name, int inputs, int outputs,
                    const char* hostApi = "Windows WASAPI") {
    return {name, hostApi, inputs, outputs, 48000};
}

/// "name: inputs from index, outputs from index" for each device.
QStringList listed(const std::vector<DeviceInfo>& systemList) {
    QStringList rows;
    for (const ListedDevice& device : listEachOnce(systemList))
        rows << QString::asprintf("%s: %d from %d, %d from %d", device.info.name.c_str(),
                                  device.info.inputs, device.inputIndex, device.info.outputs,
                                  device.outputIndex);
    return rows;
}

/// What an output plays, in buffers of 100 frames, before it ends its stream.
Samples playedBy(Transfer& transfer) {
    Samples played;
    for (Samples buffer(100, 9); transfer.play(buffer.data(), 100, 0) == paContinue;)
        played.insert(played.end(), buffer.begin(), buffer.end());
    return played;
}

} // namespace

class WasapiTest : public QObject {
    Q_OBJECT

private slots:
    void olderHostApisAreHiddenUnlessTheyAreAllThereIs() {
        const DeviceInfo mme = endpoint("Динамики (USB)", 0, 2, "MME");
        QCOMPARE(listed({mme, endpoint("Динамики (USB)", 0, 8, "Windows DirectSound"),
                         endpoint("", 0, 0), endpoint("Динамики (USB)", 0, 8),
                         endpoint("Output (USB)", 0, 8, "Windows WDM-KS")}),
                 QStringList{"Динамики (USB): 0 from 3, 8 from 3"});
        QCOMPARE(listed({mme, endpoint("", 0, 0)}),
                 QStringList{"Динамики (USB): 0 from 0, 2 from 0"});
    }

    void anOutputAndAnInputOfOneNameAreOneDevice() {
        QCOMPARE(
            listed({endpoint("Line (UR)", 2, 0), endpoint("Mic (UMIK-1)", 1, 0),
                    endpoint("Line (UR)", 0, 4)}),
            (QStringList{"Mic (UMIK-1): 1 from 1, 0 from 1", "Line (UR): 2 from 0, 4 from 2"}));
        // Which of two outputs goes with the input is unknown.
        QCOMPARE(listed({endpoint("L", 2, 0), endpoint("L", 0, 4), endpoint("L", 0, 4)}).size(), 3);
        QCOMPARE(listed({endpoint("L", 2, 0, "ALSA"), endpoint("L", 0, 4, "ALSA")}).size(), 2);
    }

    void theCardsOwnInputIsPreferredToTheLaptops() {
        const DeviceList devices({endpoint("Speakers (USB (R) 7.1)", 0, 8),
                                  endpoint("Microphone Array (Realtek)", 2, 0),
                                  endpoint("Line In (USB (R) 7.1)", 2, 0)});
        QCOMPARE(devices.likeliest().input.name, "Line In (USB (R) 7.1)");
    }

    void aCardIsFoundInAnotherSocket() {
        const std::vector now{endpoint("Speakers (3- USB)", 0, 8), endpoint("Out (1-2)", 0, 2)};
        QCOMPARE(devicesCalled("Speakers (USB)", now).size(), 1U);
        QCOMPARE(devicesCalled("Speakers (12- USB)", now).size(), 1U);
        QCOMPARE(devicesCalled("Out (3-2)", now).size(), 0U);
    }

    void onlyAllAudioChannelsAreOpened() {
        QCOMPARE(channelCountsToTry("Speakers", "Windows WASAPI", 8, 3), std::vector{8});
    }

    void aBlockedMicrophoneSaysWhereToAllowIt() {
        VERIFY_CONTAINS(wasapiError(0x80070005, "It").value().what(), "privacy settings");
        QVERIFY(!wasapiError(0x80004005, "It"));
    }

    void aGapLongerThanTheBufferIsADropout() {
        BufferWatch watch(0.22);
        QVERIFY(!watch.isLate(500) && !watch.isLate(500.21));
        QVERIFY(watch.isLate(500.44));
        QVERIFY(!watch.isLate(500.44));
        BufferWatch unused;
        QVERIFY(!unused.isLate(1) && !unused.isLate(9));
    }

    void silencePushesTheSoundAndItsFadeOutOfTheBuffer() {
        const Playback playback{10000, 1000, {{1, 0, Samples(1000, 1)}}};
        Transfer whole(playback, {}, {0, 1, 10000});
        whole.endWithSilence(0.25);
        Samples expected(1000, 1);
        expected.resize(3500);
        QCOMPARE(playedBy(whole), expected);

        Transfer stopped(playback, {}, {0, 1, 10000});
        stopped.endWithSilence(0.25);
        stopped.play(Samples(100).data(), 100, 0);
        stopped.fadeOut();
        const Samples faded = playedBy(stopped);
        QCOMPARE(faded.size(), 2600U);
        QVERIFY(faded[25] > 0 && std::count(faded.begin() + 51, faded.end(), 0) == 2549);
    }
};

EVENSEAT_TEST(WasapiTest)
#include "wasapi_test.moc"
