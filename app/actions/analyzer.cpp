#include "app/actions/analyzer.h"

#include "app/actions/filter_route.h"
#include "app/formats/export/channel_sheet.h"
#include "app/formats/io/audio_file.h"
#include "core/base/error.h"
#include "core/score/car_sound.h"
#include "core/signal/fft.h"
#include "core/verify/full_range.h"
#include "core/verify/verification_trial.h"
#include "measurement/analyzer/spectrum_stream.h"
#include "measurement/device/devices.h"
#include "measurement/signal/pink_noise.h"

namespace evenseat {
namespace {

bool getsNoSignal(const Filters& filters, int speaker) {
    return std::ranges::all_of(filters.paths[speaker - 1], [](const FilterPath& path) {
        return path.direct == 0 && std::ranges::count(path.bass, 0.0F) == std::ssize(path.bass);
    });
}

/// Where the microphone goes. A simulated one stays at the first.
std::vector<Position> analyzedPositions(const Cabin& cabin, const AnalyzerSetup& setup) {
    cabin.seatIndex(setup.seat);
    std::vector<Position> positions = cabin.positions;
    std::erase_if(positions, [&](const Position& position) { return position.seat != setup.seat; });
    if (simulatedDeviceNamed(setup.route.plan.inputDevice))
        positions.resize(1);
    return positions;
}

} // namespace

Band noiseBandOf(const Project& project) {
    const Cabin& cabin = project.requireMeasurement().cabin;
    const Filters& filters = project.requireFilters();
    Band band = widestSafeBand(cabin);
    for (const Speaker& speaker : cabin.speakers) {
        // Only a design with crossovers is known to be playing.
        const bool isBehindFilters = hasCrossovers(filters) && speaker.number <= filters.outputs();
        if (isBehindFilters && getsNoSignal(filters, speaker.number))
            continue;
        const Channel channel = isBehindFilters ? filters.channels[speaker.number - 1] : Channel();
        if (!channel.highPass)
            band.lowHz = std::max(band.lowHz, speaker.safeBand.lowHz);
        if (!channel.lowPass)
            band.highHz = std::min(band.highHz, speaker.safeBand.highHz);
    }
    if (!(band.octaves() >= 1))
        throw Error("No noise is safe for all speakers, since the design lacks their crossovers.",
                    "Design for the full range.");
    return band;
}

void analyzeSound(const Project& project, const AnalyzerSetup& setup, const AnalyzerKnobs& knobs,
                  const AnalyzerWatcher& watcher, const Progress& progress) {
    AnalyzerSettings settings{.playsNoise = setup.playsNoise,
                              .band = noiseBandOf(project),
                              .judged = tunedBandOf(project.requireMeasurement(), project.settings),
                              .input = setup.input,
                              .microphone = setup.microphone,
                              .timeLimitS = setup.timeLimitS};
    const FilterRoute route = setup.playsNoise
                                  ? openFilterRoute(project.requireFilters(), setup.route)
                                  : FilterRoute{openDevice(setup.route.plan.inputDevice), {}};
    settings.rateHz = route.rateHz;
    if (const DeviceInfo info = route.device->info(); info.simulated) {
        const Position position =
            analyzedPositions(project.requireMeasurement().cabin, setup).front();
        route.device->placeMicrophone(position);
        settings.input = info.inputs == 1 ? 1 : position.number;
    }
    runAnalyzer(*route.device, settings, knobs, watcher, progress);
}

BandSpectrum predictSpectrum(const Project& project, const AnalyzerSetup& setup) {
    const Measurement& measurement = project.requireMeasurement();
    const FrequencyGrid& grid = carScoreGrid;
    const Drives drives =
        drivesOf(measurement.cabin, project.requireFilters(), setup.route.fedInputs, grid);
    std::vector<double> powers(grid.bins);
    for (const Position& position : analyzedPositions(measurement.cabin, setup)) {
        const auto& paths = measurement.responses[measurement.cabin.positionIndex(position.number)];
        Spectrum heard(grid.bins);
        for (std::size_t speaker = 0; speaker < drives.size(); ++speaker)
            addProducts(heard, grid.spectrumOf(paths[speaker], measurement.rateHz),
                        drives[speaker]);
        for (std::size_t bin = 1; bin < grid.bins; ++bin)
            powers[bin] += std::norm(heard[bin]) / grid.hz(bin);
    }
    const Band noise = noiseBandOf(project);
    const Band known = analyzerRange(measurement.rateHz);
    return {powers,
            grid.stepHz,
            {std::max(noise.lowHz, known.lowHz), std::min(noise.highHz, known.highHz)}};
}

void saveNoiseFile(const Project& project, const std::vector<int>& fedInputs, const QString& path) {
    constexpr int rateHz = 44100;
    constexpr std::size_t periods = 180;
    constexpr double peakDb = -12;
    const Band safe = noiseBandOf(project);
    const Band band{std::max(safe.lowHz, analyzerRange(rateHz).lowHz),
                    std::min(safe.highHz, 0.49 * rateHz)};
    const std::size_t period = analyzerPeriodFrames(rateHz);
    const Samples noise = repeated(pinkNoisePeriod(band, rateHz, period), periods * period,
                                   dbToGain(peakDb), period, period);
    writeWav(path, audioForInputs(noise, rateHz, fedInputs), WavSamples::Pcm16);
}

} // namespace evenseat
