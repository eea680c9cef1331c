#include "app/cli/output/shared_reports.h"

#include "app/cli/output/terminal.h"
#include "app/formats/io/json.h"
#include "app/formats/project/project_file.h"
#include "app/formats/project/sections.h"
#include "app/project/tunes.h"
#include "app/project/verifications.h"
#include "core/analysis/analysis.h"

#include <set>

namespace evenseat::cli {
namespace {

QString sizeText(std::size_t speakers, std::size_t positions, std::size_t seats) {
    return counted(qint64(speakers), "speaker") + " to " + counted(qint64(positions), "position") +
           " in " + counted(qint64(seats), "seat");
}

/// What scripts read. It stays as it is, whatever becomes of the project file.
QJsonObject describedJson(const Measurement& measurement) {
    const auto placed = [](QJsonObject json, const std::optional<Point>& place) {
        if (place)
            json["place_m"] = jsonArray(*place);
        return json;
    };
    const auto speaker = [&](const Speaker& own) {
        return placed({{"number", own.number},
                       {"name", fromUtf8(own.name)},
                       {"band", bandJson(own.safeBand)},
                       {"role", nameOrNull(own.role, roleNames)},
                       {"side", nameOrNull(own.side, sideNames)},
                       {"group", own.group.empty() ? QJsonValue() : fromUtf8(own.group)}},
                      own.place);
    };
    const auto seat = [](const Seat& own) {
        return QJsonObject{{"number", own.number}, {"name", fromUtf8(own.name)}};
    };
    const auto position = [&](const Position& own) {
        return placed({{"number", own.number}, {"seat", own.seat}, {"time_base", own.timeBase}},
                      own.place);
    };
    return {
        {"speakers", jsonArray(measurement.cabin.speakers, speaker)},
        {"seats", jsonArray(measurement.cabin.seats, seat)},
        {"positions", jsonArray(measurement.cabin.positions, position)},
        {"origin", QStringList{"measured", "simulated", "imported"}.at(int(measurement.origin))},
        {"rate_hz", measurement.rateHz},
        {"has_noise", !measurement.noise.empty()}};
}

} // namespace

Report reportOn(const Project& project) {
    Report report;
    report.labelSimulated(project.isSimulated());
    reportTune(report, project);
    return report;
}

void reportTune(Report& report, const Project& project) {
    if (!hasNamedTunes(project))
        return;
    report.set("tune", tuneName(project.tune));
    report.say("Tune: " + tuneName(project.tune));
}

void reportTunes(Report& report, const Project& project) {
    std::vector<QJsonArray> rows;
    for (const Tune& tune : project.tunes()) {
        const auto decisive = decisiveVerification(withTune(project, tune.label.id));
        rows.push_back({tuneName(tune.label), tuneLabelJson(tune.label).value("preset"),
                        tune.label.id == project.tune.id, tune.filters.has_value(),
                        decisive && decisive->verification.agrees,
                        tune.filters ? fromUtf8(digestOf(*tune.filters)) : QJsonValue()});
    }
    report.table("tunes", "Tunes",
                 {{"name", "name"},
                  {"preset", "preset"},
                  {"current", "current"},
                  {"designed", "designed"},
                  {"verified", "verified"},
                  {"filters_digest"}},
                 rows);
}

void reportMeasurement(Report& report, const Measurement& measurement) {
    const Cabin& cabin = measurement.cabin;
    const QJsonObject json = describedJson(measurement);
    report.set("measurement", json);
    report.say(QString("Responses from %1, %2 at %3 Hz.")
                   .arg(sizeText(cabin.speakers.size(), cabin.positions.size(), cabin.seats.size()),
                        json["origin"].toString(), fixed(measurement.rateHz, 0)));

    std::vector<QJsonArray> speakers;
    for (const Speaker& speaker : cabin.speakers)
        speakers.push_back({speaker.number, fromUtf8(cabin.speakerLabel(speaker.number)),
                            nameOrNull(speaker.role, roleNames),
                            nameOrNull(speaker.side, sideNames), fromUtf8(speaker.group),
                            speaker.safeBand == fullRange ? "full range"
                                                          : QString("%1 to %2 Hz")
                                                                .arg(speaker.safeBand.lowHz)
                                                                .arg(speaker.safeBand.highHz)});
    report.sayTable("Speakers",
                    {{"", "number"},
                     {"", "name"},
                     {"", "role"},
                     {"", "side"},
                     {"", "group"},
                     {"", "safe band"}},
                    speakers);

    std::vector<QJsonArray> seats;
    for (const Seat& seat : cabin.seats) {
        QStringList positions;
        for (const Position& position : cabin.positions)
            if (position.seat == seat.number)
                positions << QString::number(position.number);
        seats.push_back({seat.number, fromUtf8(cabin.seatLabel(seat.number)), positions.join(',')});
    }
    report.sayTable("Seats", {{"", "number"}, {"", "name"}, {"", "positions"}}, seats);
    if (!cabin.hasOneTimeBase())
        report.note("An unknown delay lies between positions of different takes. The speakers at "
                    "each position are truly timed.");
}

void reportFilters(Report& report, const Filters& filters) {
    const double attenuationDb = 0 - gainToDb(filters.gain);
    const double latencyMs = 1000 * filters.latencyS();
    report.set("filters", QJsonObject{{"inputs", filters.inputs()},
                                      {"outputs", filters.outputs()},
                                      {"latency_ms", latencyMs},
                                      {"attenuation_db", attenuationDb}});
    double longestDelayMs = 0;
    for (const Channel& channel : filters.channels)
        longestDelayMs = std::max(longestDelayMs, channel.delayMs);
    const QString delays =
        longestDelayMs > 0 ? " before delays of up to " + fixed(longestDelayMs) + " ms" : "";
    report.say(QString("Filters from %1 to %2: latency %3 ms%5, all attenuated by %4 dB.")
                   .arg(counted(filters.inputs(), "input"), counted(filters.outputs(), "output"),
                        fixed(latencyMs), fixed(attenuationDb), delays));
}

void reportChoice(Report& report, const DesignSettings& settings, const Cabin& cabin) {
    const std::vector<int> positions = positionRoles(cabin, settings).designed;
    std::set<int> seats;
    for (const int position : positions)
        seats.insert(cabin.positions[cabin.positionIndex(position)].seat);
    const std::size_t speakers =
        settings.speakers.empty() ? cabin.speakers.size() : settings.speakers.size();
    report.set("settings", settingsJson(settings));
    report.say(QString("From %1, over %2 to %3 Hz.")
                   .arg(sizeText(speakers, positions.size(), seats.size()))
                   .arg(settings.band.lowHz)
                   .arg(settings.band.highHz));
}

void reportPicks(Report& report, const Analysis& analysis, const std::vector<double>& picksHz,
                 bool inWords) {
    const auto table = [&](const QString& key, const QString& title,
                           const std::vector<Report::Column>& columns,
                           const std::vector<QJsonArray>& rows) {
        report.setTable(key, columns, rows);
        if (inWords)
            report.sayTable(title + ", for the method constraint", columns, rows);
    };
    const PickAnalysis outcome = analysis.withPicks(picksHz);
    std::vector<QJsonArray> picks;
    for (const PickOutcome& pick : outcome.picks)
        picks.push_back({pick.hz, pick.condition, pick.met, pick.residualDb, pick.driveSavedDb});
    table("picks", "Picks",
          {{"hz", "Hz", 1},
           {"condition", "condition", 1},
           {"met", "met"},
           {"residual_db", "residual dB", 1},
           {"drive_saved_db", "drive saved dB", 1}},
          picks);

    std::vector<QJsonArray> seats;
    for (const SeatTarget& seat : outcome.seats)
        seats.push_back({seat.seat, fromUtf8(analysis.cabin().seatLabel(seat.seat)), seat.gainDb,
                         seat.delayMs});
    table("seat_targets", "Seat gains and delays",
          {{"seat", "seat"},
           {"name", "name"},
           {"gain_db", "gain dB", 2},
           {"delay_ms", "delay ms", 2}},
          seats);

    if (inWords && !std::ranges::all_of(outcome.picks, &PickOutcome::met))
        report.note("Not every pick is met. These speakers and seats can meet " +
                    counted(analysis.exactPickCount(), "pick") + " exactly: try fewer or others.");
}

void saveAndReport(Report& report, const Project& project, const QString& path) {
    saveProject(project, path, showProgress("Saving"));
    report.set("project", path);
    report.say("Saved " + path);
}

} // namespace evenseat::cli
