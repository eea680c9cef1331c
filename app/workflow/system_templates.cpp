#include "app/workflow/system_templates.h"

#include <QCoreApplication>

#include <algorithm>

namespace evenseat {
namespace {

struct Templates {
    Q_DECLARE_TR_FUNCTIONS(Templates)
};

constexpr Band wholeCarWeighting{20, 5000}; // up to the highest crossover

/// On outputs from 1 up, with the sides and groups that their names tell.
std::vector<Speaker> wiredInOrder(std::initializer_list<std::pair<const char*, Role>> drivers) {
    std::vector<Speaker> speakers;
    for (const auto& [name, role] : drivers) {
        Speaker& speaker = speakers.emplace_back(speakerNamed(int(speakers.size()) + 1, name));
        speaker.setRole(role);
        speaker.protectForMeasuring();
        if (role == Role::Subwoofer)
            speaker.side = Side::Centre;
    }
    return speakers;
}

} // namespace

bool SystemTemplate::describes(const std::vector<Speaker>& others) const {
    return std::ranges::equal(speakers, others, [](const Speaker& own, const Speaker& other) {
        return own.number == other.number && own.role == other.role;
    });
}

void SystemTemplate::applyTo(MeasureSetup& setup) const {
    setup.plan.cabin.speakers = speakers;
    setup.plan.settings.weighting =
        range == DesignRange::Full ? wholeCarWeighting : TakeSettings().weighting;
}

DesignSettings SystemTemplate::appliedTo(DesignSettings settings) const {
    const auto usualTarget = [](DesignRange of) {
        return of == DesignRange::Full ? carTarget() : LevelCurve();
    };
    if (settings.target == usualTarget(settings.range))
        settings.target = usualTarget(range);
    settings.range = range;
    return settings;
}

std::vector<SystemTemplate> systemTemplates() {
    return {
        {Templates::tr("Front two-way with a subwoofer"),
         wiredInOrder({{"Front left tweeter", Role::Tweeter},
                       {"Front right tweeter", Role::Tweeter},
                       {"Front left woofer", Role::Woofer},
                       {"Front right woofer", Role::Woofer},
                       {"Subwoofer", Role::Subwoofer}})},
        {Templates::tr("Front three-way with a subwoofer"),
         wiredInOrder({{"Front left tweeter", Role::Tweeter},
                       {"Front right tweeter", Role::Tweeter},
                       {"Front left midrange", Role::Midrange},
                       {"Front right midrange", Role::Midrange},
                       {"Front left woofer", Role::Woofer},
                       {"Front right woofer", Role::Woofer},
                       {"Subwoofer", Role::Subwoofer}})},
        {Templates::tr("Passive doors"), wiredInOrder({{"Front left door", Role::FullRange},
                                                       {"Front right door", Role::FullRange},
                                                       {"Rear left door", Role::FullRange},
                                                       {"Rear right door", Role::FullRange}})},
        {Templates::tr("Subwoofers only"),
         wiredInOrder({{"Subwoofer 1", Role::Subwoofer}, {"Subwoofer 2", Role::Subwoofer}}),
         DesignRange::Bass},
        {Templates::tr("Custom"), {{.number = 1}, {.number = 2}}},
    };
}

} // namespace evenseat
