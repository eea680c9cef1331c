#include "app/formats/audio_file.h"
#include "app/formats/export_formats.h"
#include "app/formats/exporters/export_folder.h"
#include "core/playback/board_filters.h"

namespace evenseat {
namespace {

void write(const Project& project, const ExportOptions& options, ExportFolder& folder,
           const Progress& progress) {
    const int rateHz = options.rateHz.value_or(defaultFilterRateHz);
    const auto responses = impulseResponses(project.requireFilters(), rateHz);
    for (std::size_t output = 0; output < responses.size(); ++output) {
        progress.report(double(output) / double(responses.size()));
        for (std::size_t input = 0; input < responses[output].size(); ++input)
            folder.add(QString("in%1_s%2.wav").arg(input + 1).arg(output + 1),
                       encodeWav({rateHz, {responses[output][input]}, project.isSimulated()}));
    }
}

} // namespace

ExportFormat wavFormat() {
    return {.name = "wav",
            .title = "Filters as WAV files",
            .summary = "in<input>_s<speaker>.wav for any convolver, which should send each speaker "
                       "the sum of its inputs. Latency and attenuation are included.",
            .needsFilters = true,
            .filePattern = R"(in\d+_s\d+\.wav)",
            .write = write};
}

} // namespace evenseat
