#include "app/cli/options/cabin_options.h"

#include "app/cli/options/shared_options.h"
#include "app/formats/import/coordinates_file.h"
#include "app/formats/io/json.h"

namespace evenseat::cli {
namespace {

/// The LIST=VALUE items of a repeated option, by speaker. `parse` does not get "none", which gives
/// the value `cleared`.
template <typename Value, typename Parse>
std::map<int, Value> bySpeaker(const Arguments& arguments, const QString& option,
                               const Value& cleared, Parse parse) {
    const QString what = "--" + option;
    std::map<int, Value> values;
    for (const QString& item : arguments.texts(option)) {
        if (!item.contains('='))
            throw UsageError(what + " takes speakers first, as in 1,2=" + item + ".");
        const QString text = item.section('=', 1).trimmed();
        for (const int speaker : parseList(item.section('=', 0, 0), what))
            values[speaker] = text == "none" ? cleared : Value(parse(text, what));
    }
    return values;
}

auto givenRoles(const Arguments& arguments) {
    return bySpeaker(arguments, "role", std::optional<Role>(), [](auto& text, auto& what) {
        return Role(parseChoice(text, toStringList(roleNames), what));
    });
}

auto givenSides(const Arguments& arguments) {
    return bySpeaker(arguments, "side", std::optional<Side>(), [](auto& text, auto& what) {
        return text == "center" ? Side::Centre
                                : Side(parseChoice(text, toStringList(sideNames), what));
    });
}

auto givenGroups(const Arguments& arguments) {
    return bySpeaker(arguments, "group", std::string(),
                     [](auto& text, auto&) { return text.toStdString(); });
}

} // namespace

Options speakerDescriptionOptions() {
    return {{"role", "LIST=ROLE",
             "What these speakers are: " + toStringList(roleNames).join(", ") +
                 ". This and the next three can be repeated, and none clears them. Default: "
                 "guessed from each speaker's name.",
             Option::Repeatable},
            {"side", "LIST=SIDE", "left, right or centre. It decides which input they play.",
             Option::Repeatable},
            {"group", "LIST=NAME", "front, rear, or a name of your own.", Option::Repeatable},
            {"safe-band", "LIST=LOW:HIGH",
             "What they can play without damage, such as 5,6=2500:20000. Default: a cautious one "
             "for the role.",
             Option::Repeatable}};
}

std::map<int, Band> givenSafeBands(const Arguments& arguments) {
    return bySpeaker(arguments, "safe-band", fullRange, [](auto& text, auto& what) {
        const Band band = parseBand(text, what);
        if (!(band.lowHz > 0 && band.lowHz < band.highHz))
            throw UsageError(what + " takes its lower frequency first, above 0 Hz, not \"" + text +
                             "\".");
        return band;
    });
}

void describeSpeakers(Cabin& cabin, const Arguments& arguments) {
    for (const auto& [number, role] : givenRoles(arguments))
        cabin.speakers[cabin.speakerIndex(number)].setRole(role);
    for (const auto& [number, side] : givenSides(arguments))
        cabin.speakers[cabin.speakerIndex(number)].side = side;
    for (const auto& [number, group] : givenGroups(arguments))
        cabin.speakers[cabin.speakerIndex(number)].group = group;
    for (const auto& [number, band] : givenSafeBands(arguments))
        cabin.speakers[cabin.speakerIndex(number)].safeBand = band;
}

SeatGroups givenSeats(const Arguments& arguments) {
    if (!arguments.has("seats"))
        return {};
    SeatGroups groups;
    for (const QString& group : arguments.text("seats").split('/'))
        groups.push_back({.name = group.section('=', 0, -2).trimmed().toStdString(),
                          .positions = parseList(group.section('=', -1), "--seats")});
    const auto positions = positionsOf(groups);
    if (const auto twice = std::ranges::adjacent_find(positions); twice != positions.end())
        throw UsageError(QString("--seats puts position %1 in two seats.").arg(*twice));
    return groups;
}

void checkCabinOptions(const Arguments& arguments) {
    givenSeats(arguments);
    givenRoles(arguments);
    givenSides(arguments);
    givenGroups(arguments);
    givenSafeBands(arguments);
}

void applyCabinOptions(Project& project, const Arguments& arguments) {
    const Cabin before = project.requireMeasurement().cabin;
    Cabin cabin = project.cabin();
    if (arguments.has("coordinates"))
        cabin = withCoordinates(cabin, arguments.text("coordinates"));
    describeSpeakers(cabin, arguments);
    project.setCabin(std::move(cabin));
    if (const SeatGroups groups = givenSeats(arguments); !groups.empty()) {
        regroupSeats(project, groups);
        project.settings.positions = positionsOf(groups);
    }
    if (project.measurement->cabin != before)
        project.dropFilters();
}

} // namespace evenseat::cli
