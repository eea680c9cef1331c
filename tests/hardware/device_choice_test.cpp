// Which device a name means, which is chosen first, and how many of its audio channels are opened.

#include "app/workflow/device_list.h"
#include "app/workflow/measure_setup.h"
#include "core/base/sound_card_rules.h"
#include "measurement/device/device_names.h"
#include "tests/support/checks.h"

using namespace evenseat;

namespace {

DeviceInfo card(const char* name, const char* hostApi = "ALSA") {
    return {name, hostApi, 2, 8, 48000};
}

QStringList namesFor(const char* stored, const std::vector<DeviceInfo>& connected) {
    QStringList names;
    for (const DeviceInfo& device : devicesCalled(stored, withUniqueNames(connected)))
        names << QString::fromStdString(device.name);
    return names;
}

} // namespace

class DeviceChoiceTest : public QObject {
    Q_OBJECT

private slots:
    void aCardIsFoundUnderAnotherNumber() {
        const std::vector now{card("HDA: - (hw:0,0)"), card("USB: - (hw:12,0)"),
                              card("USB: - (hw:12,1)")};
        QCOMPARE(namesFor("USB: - (hw:0,0)", now), QStringList{"USB: - (hw:12,0)"});
        QCOMPARE(namesFor("USB: - (hw:1,1)", now), QStringList{"USB: - (hw:12,1)"});
        QCOMPARE(namesFor("USB: - (hw:12,2)", now), QStringList());
        QCOMPARE(namesFor("USB", now), QStringList());
    }

    void equalCardsAreNeverGuessedBetween() {
        const std::vector twins{card("USB: - (hw:1,0)"), card("USB: - (hw:2,0)")};
        QCOMPARE(namesFor("USB: - (hw:2,0)", twins), QStringList{"USB: - (hw:2,0)"});
        QCOMPARE(namesFor("USB: - (hw:3,0)", twins).size(), 2);
        QCOMPARE(DeviceList(twins).named("USB: - (hw:3,0)").outputs, 0);
        QCOMPARE(namesFor("Card", {card("Card"), card("Card")}).size(), 2);
        QCOMPARE(namesFor("Card (ALSA) 2", {card("Card")}), QStringList());
    }

    void theHostApiMustMatchIfTheNameHasOne() {
        QCOMPARE(namesFor("system (JACK)", {card("system", "JACK")}), QStringList{"system"});
        QCOMPARE(namesFor("system (JACK)", {card("system")}), QStringList());
        QCOMPARE(namesFor("system (JACK)", {card("system"), card("system", "JACK")}),
                 QStringList{"system (JACK)"});
    }

    void aRenumberedCardKeepsTheProjectsSetup() {
        const DeviceList devices({card("Amp: - (hw:2,0)"), card("UMIK-1: - (hw:1,0)")});
        MeasureSetup setup = firstSetup();
        setup.plan.outputDevice = "Amp: - (hw:1,0)";
        setup.plan.inputDevice = "UMIK-1: - (hw:2,0)";
        setup.plan.settings.levelDb = -17;
        setup.plan.settings.calibrations[1] = {};
        const MeasureSetup stored = setup;
        const auto pair = devices.withOutput(setup.plan.outputDevice, setup.plan.inputDevice);
        QCOMPARE(pair.output.outputs, 8);
        useDevices(setup, pair.output, pair.input);
        QVERIFY(setup == stored);
        QCOMPARE(devices.listedName(setup.plan.outputDevice), "Amp: - (hw:2,0)");
    }

    void theMostDirectDeviceIsChosenFirst() {
        const auto chosen = [](std::vector<DeviceInfo> devices) {
            return DeviceList(std::move(devices)).likeliest().output.name;
        };
        QCOMPARE(chosen({card("surround51"), card("default"), card("USB: - (hw:1,0)")}),
                 "USB: - (hw:1,0)");
        QCOMPARE(chosen({card("surround51"), card("default")}), "default");
        QCOMPARE(chosen({card("Sound Mapper", "MME"), card("Speakers", "Windows WASAPI")}),
                 "Speakers");
    }

    void allAudioChannelsAreTriedFirstExceptOnMixers() {
        QCOMPARE(channelCountsToTry("USB: - (hw:1,0)", "ALSA", 6, 3), (std::vector{6, 5, 4, 3}));
        QCOMPARE(channelCountsToTry("Desk: - (hw:1,0)", "ALSA", 64, 3).front(), 64);
        QCOMPARE(channelCountsToTry("default", "ALSA", 128, 3).front(), 4);
        QCOMPARE(channelCountsToTry("default", "ALSA", 32, 29), (std::vector{30, 32}));
    }
};

EVENSEAT_TEST(DeviceChoiceTest)
#include "device_choice_test.moc"
