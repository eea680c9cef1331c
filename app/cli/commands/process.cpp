#include "app/cli/command.h"
#include "app/cli/options/tune_options.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/terminal.h"
#include "app/formats/io/audio_file.h"
#include "app/formats/io/files.h"
#include "core/playback/renderer.h"

#include <QFileInfo>

namespace evenseat::cli {
namespace {

void reportLevels(Report& report, const dsp::Levels& levels, int outputs) {
    std::vector<QJsonArray> rows;
    for (int output = 0; output < outputs; ++output)
        rows.push_back({output + 1, gainToDb(levels.peaks[output]), qint64(levels.clips[output])});
    report.table("outputs", "Outputs",
                 {{"speaker", "speaker"}, {"peak_db", "peak dBFS", 1}, {"clips", "samples over"}},
                 rows);
    if (std::ranges::max(levels.clips) > 0)
        report.note("The limiter acted, as it would on the board. Lower the input to avoid that.");
}

/// Returns the number of frames written.
qint64 play(AudioReader& reader, Renderer& renderer, int outputs, const QString& outPath) {
    const qint64 frames = reader.frames() + renderer.tailFrames();
    WavWriter writer(outPath, reader.rateHz(), outputs, frames);
    const Progress progress = showProgress("Processing");
    double samplesDone = 0;
    for (Samples block = reader.readBlock(); !block.empty(); block = reader.readBlock()) {
        writer.write(renderer.render(block, reader.channels()));
        samplesDone += double(block.size());
        progress.report(samplesDone / reader.channels() / double(frames));
    }
    writer.write(renderer.render(Samples(renderer.tailFrames()), 1));
    writer.commit();
    return frames;
}

Report runProcess(const Arguments& arguments) {
    const QString outPath = arguments.operand(2);
    const Project project = openTune(arguments);
    const Filters& filters = project.requireFilters();
    AudioReader reader(arguments.operand(1));
    for (const int source : {0, 1})
        if (QFileInfo(arguments.operand(source)) == QFileInfo(outPath))
            throw Error(quotedPath(outPath) + " would be overwritten by its own result.",
                        "Give the output another name.");
    if (reader.channels() > filters.inputs())
        throw Error(quotedPath(arguments.operand(1)) + " has " + std::to_string(reader.channels()) +
                        " channels.",
                    "Mix it down to at most " + std::to_string(filters.inputs()) + ".");

    Report report = reportOn(project);
    Renderer renderer(filters, reader.rateHz());
    const qint64 frames = play(reader, renderer, filters.outputs(), outPath);
    if (const auto levels = renderer.takeLevels())
        reportLevels(report, *levels, filters.outputs());
    report.set("file", outPath);
    report.set("rate", reader.rateHz());
    report.set("channels", filters.outputs());
    report.set("samples", frames);
    report.say("Wrote " + fixed(double(frames) / reader.rateHz(), 2) + " s to " + outPath);
    return report;
}

} // namespace

Command processCommand() {
    return {.name = "process",
            .summary = "Plays a file through the filters, into a channel for each speaker.",
            .operands = {"PROJECT", "IN.wav", "OUT.wav"},
            .options = {tuneOption()},
            .run = runProcess};
}

} // namespace evenseat::cli
