#include "app/formats/response_folder.h"

#include "app/formats/audio_file.h"
#include "app/formats/files.h"
#include "app/formats/time_bases_file.h"
#include "core/signal/resample.h"

#include <QDir>
#include <QRegularExpression>

#include <map>
#include <set>

namespace evenseat {
namespace {

/// Paths by speaker and position.
using ResponseFiles = std::map<std::pair<int, int>, QString>;

ResponseFiles findResponses(const QDir& folder) {
    const QRegularExpression pattern(QRegularExpression::anchoredPattern(responseFilePattern),
                                     QRegularExpression::CaseInsensitiveOption);
    ResponseFiles files;
    for (const QString& name : folder.entryList(QDir::Files | QDir::System, QDir::Name)) {
        const auto match = pattern.match(name);
        if (!match.hasMatch())
            continue;
        const QString path = folder.filePath(name);
        const int speaker = match.captured(1).toInt();
        const int position = match.captured(2).toInt();
        if (speaker < 1 || speaker > maxSpeakers || position < 1)
            throw Error(quotedPath(path) + " has a number that is out of range.",
                        "Number speakers from 1 to " + std::to_string(maxSpeakers) +
                            ", and positions from 1.");
        if (const auto [other, isNew] = files.try_emplace({speaker, position}, path); !isNew)
            throw Error(quotedPath(other->second) + " and " + quotedPath(path) +
                            " are for the same speaker and position.",
                        "Remove or rename one.");
    }
    if (files.empty())
        throw Error(quotedPath(folder.path()) + " holds no responses.",
                    "Name them s<speaker>_p<position>.wav, such as s1_p1.wav.");
    return files;
}

Cabin cabinOf(const ResponseFiles& files) {
    std::set<int> speakers;
    std::set<int> positions;
    for (const auto& [numbers, path] : files) {
        speakers.insert(numbers.first);
        positions.insert(numbers.second);
    }
    if (std::ssize(positions) > maxPositions)
        throw Error("The folder holds " + std::to_string(positions.size()) + " positions.",
                    "Use at most " + std::to_string(maxPositions) + ".");

    Cabin cabin;
    for (const int speaker : speakers)
        cabin.speakers.push_back({.number = speaker});
    for (const int position : positions) {
        cabin.seats.push_back({.number = position});
        cabin.positions.push_back({.number = position, .seat = position});
        for (const int speaker : speakers)
            if (!files.contains({speaker, position}))
                throw Error(responseFileName(speaker, position).toStdString() +
                                ", the response from speaker " + std::to_string(speaker) +
                                " to position " + std::to_string(position) + ", is missing.",
                            "Add it, or remove the other files of that speaker or position.");
    }
    return cabin;
}

/// Checks every header before any samples are read, so that refusals are quick.
int highestRateHz(const ResponseFiles& files) {
    int highest = 0;
    double seconds = 0;
    for (const auto& [numbers, path] : files) {
        const AudioReader reader(path);
        if (reader.channels() != 1)
            throw Error(quotedPath(path) + " has " + std::to_string(reader.channels()) +
                            " channels.",
                        "Save each response as a mono file of its own.");
        if (reader.rateHz() < minRateHz || reader.rateHz() > maxRateHz)
            throw Error(quotedPath(path) + " has a sample rate of " +
                            std::to_string(reader.rateHz()) + " Hz.",
                        "Use responses at 1 to 192 kHz.");
        highest = std::max(highest, reader.rateHz());
        seconds += double(reader.frames()) / reader.rateHz();
    }
    if (seconds * highest > double(maxSamplesInMemory))
        throw Error("The responses hold over 2 GiB of samples.",
                    "Shorten them, or export them at a lower sample rate.");
    return highest;
}

} // namespace

QString responseFileName(int speaker, int position) {
    return QString("s%1_p%2.wav").arg(speaker).arg(position);
}

Measurement readResponseFolder(const QString& folder, const Progress& progress) {
    if (!QDir(folder).isReadable())
        throw Error(quotedPath(folder) + " is not a folder that can be read.",
                    "Check its name and permissions.");
    const ResponseFiles files = findResponses(QDir(folder));
    Measurement measurement;
    measurement.cabin = cabinOf(files);
    if (const QDir place(folder); place.exists(timeBasesFileName))
        readTimeBases(place.filePath(timeBasesFileName), measurement.cabin);
    measurement.rateHz = highestRateHz(files);

    double done = 0;
    for (const Position& position : measurement.cabin.positions) {
        auto& row = measurement.responses.emplace_back();
        for (const Speaker& speaker : measurement.cabin.speakers) {
            progress.report(done++ / double(files.size()));
            const QString& path = files.at({speaker.number, position.number});
            Audio audio = AudioReader(path).readAll();
            Samples& samples = audio.channels.front();
            if (std::ranges::all_of(samples, [](float sample) { return sample == 0; }))
                throw Error(quotedPath(path) + " is silent.",
                            "Check that speaker and the microphone, and measure it again.");
            if (audio.simulated)
                measurement.origin = Origin::Simulated;
            row.push_back(audio.rateHz == measurement.rateHz
                              ? std::move(samples)
                              : resampleResponse(samples, audio.rateHz, measurement.rateHz));
        }
    }
    validate(measurement);
    return measurement;
}

} // namespace evenseat
