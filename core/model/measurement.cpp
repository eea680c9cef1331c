#include "core/model/measurement.h"

#include "core/base/error.h"

#include <algorithm>
#include <cmath>

namespace evenseat {
namespace {

template <typename Item>
std::size_t indexOf(const std::vector<Item>& items, int number, const std::string& kind) {
    const auto found = std::ranges::find(items, number, &Item::number);
    if (found != items.end())
        return std::size_t(found - items.begin());
    std::string numbers;
    for (const Item& item : items)
        numbers += (numbers.empty() ? "" : ", ") + std::to_string(item.number);
    throw Error("There is no " + kind + " " + std::to_string(number) + ".",
                "Choose from " + numbers + ".");
}

template <typename Item>
void validateNumbers(const std::vector<Item>& items, int limit, const std::string& kinds) {
    if (items.empty())
        throw Error("The measurement has no " + kinds + ".", "Measure or import responses first.");
    if (std::ssize(items) > limit)
        throw Error("The measurement has " + std::to_string(items.size()) + " " + kinds + ".",
                    "Use at most " + std::to_string(limit) + ".");
    int previous = 0;
    for (const Item& item : items) {
        if (item.number <= previous)
            throw Error("The " + kinds + " are not numbered in rising order from 1.",
                        "Give each a number of its own.");
        previous = item.number;
    }
}

void validatePath(const Samples& samples, double rateHz, int speaker, int position) {
    const std::string path = "The response from speaker " + std::to_string(speaker) +
                             " to position " + std::to_string(position);
    if (samples.empty())
        throw Error(path + " is missing.", "Measure it, or leave out that speaker or position.");
    if (double(samples.size()) > maxResponseS * rateHz + 1)
        throw Error(path + " is " + numberText(double(samples.size()) / rateHz) + " s long.",
                    "Shorten it to at most " + numberText(maxResponseS) + " s.");
    if (!std::ranges::all_of(samples, [](float sample) { return std::isfinite(sample); }))
        throw Error(path + " holds values that are not numbers (NaN or infinity).",
                    "Measure or export it again.");
    if (std::ranges::all_of(samples, [](float sample) { return sample == 0; }))
        throw Error(path + " is silent.",
                    "Check that speaker and the microphone, and measure it again.");
}

} // namespace

std::size_t Cabin::speakerIndex(int number) const {
    return indexOf(speakers, number, "speaker");
}

std::size_t Cabin::seatIndex(int number) const {
    return indexOf(seats, number, "seat");
}

std::size_t Cabin::positionIndex(int number) const {
    return indexOf(positions, number, "position");
}

std::string Cabin::speakerLabel(int number) const {
    const std::string& name = speakers[speakerIndex(number)].name;
    return name.empty() ? "Speaker " + std::to_string(number) : name;
}

std::string Cabin::seatLabel(int number) const {
    const std::string& name = seats[seatIndex(number)].name;
    return name.empty() ? "Seat " + std::to_string(number) : name;
}

bool Cabin::hasOneTimeBase() const {
    return std::ranges::adjacent_find(positions, std::not_equal_to(), &Position::timeBase) ==
           positions.end();
}

Cabin numberedCabin(int speakers, int positions) {
    Cabin cabin;
    for (int number = 1; number <= speakers; ++number)
        cabin.speakers.push_back({.number = number});
    for (int number = 1; number <= positions; ++number) {
        cabin.seats.push_back({.number = number});
        cabin.positions.push_back({.number = number, .seat = number});
    }
    return cabin;
}

void validate(const Measurement& measurement) {
    const Cabin& cabin = measurement.cabin;
    validateNumbers(cabin.speakers, maxSpeakers, "speakers");
    validateNumbers(cabin.positions, maxPositions, "positions");
    validateNumbers(cabin.seats, maxPositions, "seats");
    if (cabin.speakers.back().number > maxSpeakers)
        throw Error("There is a speaker " + std::to_string(cabin.speakers.back().number) + ".",
                    "Number the speakers from 1 to at most " + std::to_string(maxSpeakers) + ".");
    if (!(measurement.rateHz >= minRateHz && measurement.rateHz <= maxRateHz))
        throw Error("The sample rate is " + numberText(measurement.rateHz) + " Hz.",
                    "Use responses at 1 to 192 kHz.");

    const Samples missing;
    for (std::size_t row = 0; row < cabin.positions.size(); ++row) {
        cabin.seatIndex(cabin.positions[row].seat);
        for (std::size_t column = 0; column < cabin.speakers.size(); ++column) {
            const bool present =
                row < measurement.responses.size() && column < measurement.responses[row].size();
            validatePath(present ? measurement.responses[row][column] : missing, measurement.rateHz,
                         cabin.speakers[column].number, cabin.positions[row].number);
        }
    }
}

} // namespace evenseat
