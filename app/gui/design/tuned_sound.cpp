#include "app/gui/design/tuned_sound.h"

#include "core/playback/channel_playback.h"
#include "core/score/junctions.h"
#include "core/signal/fft.h"

namespace evenseat {
namespace {

CarPaths pathsAheadOfChannels(Filters filters, const CarPrediction& car) {
    std::ranges::fill(filters.channels, Channel());
    std::vector<int> speakers;
    std::ranges::transform(car.speakers, std::back_inserter(speakers), &SpeakerCurves::speaker);
    return {filters, std::move(speakers)};
}

} // namespace

TunedSound::TunedSound(const Measurement& measurement, Filters filters, CarPrediction car,
                       const std::vector<int>& positions)
    : filters_(std::move(filters)), car_(std::move(car)),
      matrix_(pathsAheadOfChannels(filters_, car_)), paths_(matrix_) {
    for (const int position : positions)
        rooms_.push_back(measuredSpectra(measurement, position, paths_.speakers));
    const Cabin& cabin = measurement.cabin;
    for (std::size_t index = 0; index < paths_.speakers.size(); ++index) {
        speakers_.push_back(cabin.speakers[cabin.speakerIndex(paths_.speakers[index])]);
        applyChannel(index);
    }
}

void TunedSound::setChannel(int speaker, const Channel& entered) {
    const auto found = std::ranges::find(paths_.speakers, speaker);
    if (found == paths_.speakers.end() || filters_.enteredChannel(speaker) == entered)
        return;
    Channel& channel = filters_.channels[speaker - 1];
    const Channel before = std::exchange(channel, entered);
    channel.gainDb -= gainToDb(filters_.gain);
    applyChannel(std::size_t(found - paths_.speakers.begin()), before);
}

/// A drag moves one filter, so the response of the others is kept.
Spectrum TunedSound::responseAfter(const Channel& before, Channel channel) {
    const auto responseOfPart = [this](const Channel& part) {
        return responseOf(part, filters_.channelRateHz, carScoreGrid, filters_.roundsCoefficients);
    };
    Channel steady;
    for (const EqFilter& band : std::exchange(channel.eq, {}))
        (std::ranges::count(before.eq, band) > 0 ? steady : channel).eq.push_back(band);
    for (const auto pass : {&Channel::highPass, &Channel::lowPass})
        if (channel.*pass == before.*pass)
            std::swap(steady.*pass, channel.*pass);
    if (std::exchange(steady_, steady) != steady || steadyResponse_.empty())
        steadyResponse_ = responseOfPart(steady);
    Spectrum response(carScoreGrid.bins);
    addProducts(response, steadyResponse_, responseOfPart(channel));
    return response;
}

void TunedSound::applyChannel(std::size_t index, const Channel& before) {
    Channel channel = filters_.channels[paths_.speakers[index] - 1];
    const double samplesPerMs = filters_.channelRateHz / 1000.0;
    channel.delayMs = std::round(channel.delayMs * samplesPerMs) / samplesPerMs;
    const Spectrum response = responseAfter(before, channel);
    for (int input = 0; input < 2; ++input) {
        Spectrum& path = paths_.responses[index][input] = Spectrum(carScoreGrid.bins);
        addProducts(path, matrix_.responses[index][input], response);
        if (car_.speakers[index].isFedBy[input])
            car_.speakers[index].levelsDb[input] = levelsDb({}, index, input);
    }
    if (std::exchange(edited_, index) != index)
        rest_ = {};
}

TunedSound::Mix TunedSound::mixOf(const std::vector<std::size_t>& indices) const {
    Mix mix{.indices = indices, .spectra = {}};
    for (int input = 0; input < 2; ++input) {
        for (const std::vector<Spectrum>& room : rooms_) {
            Spectrum& sum = mix.spectra[input].emplace_back(carScoreGrid.bins);
            for (const std::size_t index : indices)
                addProducts(sum, room[index], paths_.responses[index][input]);
        }
    }
    return mix;
}

std::vector<double> TunedSound::levelsDb(const Mix& others, std::optional<std::size_t> index,
                                         int input) const {
    const double share = 1 / double(rooms_.size());
    Powers powers(carScoreGrid.bins);
    Spectrum sum;
    for (std::size_t position = 0; position < rooms_.size(); ++position) {
        if (others.indices.empty())
            sum.assign(carScoreGrid.bins, 0);
        else
            sum = others.spectra[input][position];
        if (index)
            addProducts(sum, rooms_[position][*index], paths_.responses[*index][input]);
        for (std::size_t bin = 0; bin < sum.size(); ++bin)
            powers[bin] += share * std::norm(sum[bin]);
    }
    return windowLevelsDb(powers, car_.hz, 1.0 / 6);
}

CarPrediction TunedSound::heard(const std::set<int>& muted) {
    const auto isMuted = [&](int speaker) { return muted.contains(speaker); };
    std::vector<std::size_t> others;
    for (std::size_t index = 0; index < paths_.speakers.size(); ++index)
        if (index != edited_ && !isMuted(paths_.speakers[index]))
            others.push_back(index);
    if (others != rest_.indices)
        rest_ = mixOf(others);
    const auto edited = edited_ && !isMuted(paths_.speakers[*edited_]) ? edited_ : std::nullopt;
    CarPrediction car = car_;
    std::erase_if(car.speakers, [&](const SpeakerCurves& own) { return isMuted(own.speaker); });
    car.sumsDb = {levelsDb(rest_, edited, 0), levelsDb(rest_, edited, 1)};
    car.junctions = playedJunctions(filters_, speakers_);
    std::erase_if(car.junctions, [&](const JunctionScore& junction) {
        return std::ranges::any_of(junction.lowerSpeakers, isMuted) ||
               std::ranges::any_of(junction.upperSpeakers, isMuted);
    });
    for (JunctionScore& junction : car.junctions) {
        JunctionSound sound;
        for (const std::vector<Spectrum>& room : rooms_)
            sound.addPosition(room, paths_, junction);
        junction.lossAfterDb = sound.lossDb(junction.band);
    }
    return car;
}

} // namespace evenseat
