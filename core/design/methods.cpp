#include "core/design/methods.h"

#include "core/base/error.h"
#include "core/design/fir/assembly.h"
#include "core/design/fir/boost_limit.h"

#include <array>

namespace evenseat {
namespace {

/// Turns a method that finds FIR taps for what the inputs share into a whole FIR matrix.
template <BassTaps (*findTaps)(const DesignProblem&, const Progress&)>
Filters designMatrix(const BassResponses& bass, const DesignSettings& settings,
                     const CarConstraints* car, const Progress& progress) {
    const DesignProblem problem(bass, settings, car);
    const double solved = settings.stereo ? 0.55 : 0.95;
    BassTaps taps = findTaps(problem, progress.part(0.02, solved));
    progress.report(solved);
    enforceBoostLimit(problem, taps);
    const BassTaps side = settings.stereo ? stereoSide(problem, taps, progress.part(solved, 0.97))
                          : car           ? partingSide(problem, taps)
                                          : monoSide(problem);
    return assembleFilters(problem, taps, side, bass.cabin.speakers.back().number);
}

// Cabins are not minimum phase, so methods that invert the phase need time and boost.
constexpr std::array methods{
    DesignMethod{"optimized", "Optimized",
                 "Aims for an even level at every seat, with little pre-echo and ringing.", 40, 6,
                 true, designMatrix<designOptimized>},
    DesignMethod{"constraint", "Constraint",
                 "Inverts the cabin for the seat gains and delays that the picks allow.", 200, 12,
                 true, designMatrix<designConstraint>},
    DesignMethod{"inverse", "Inverse",
                 "Inverts the cabin for equal seats, whatever drive that takes.", 200, 12, false,
                 designMatrix<designInverse>},
    DesignMethod{"smoothed", "Smoothed inverse",
                 "Inverts the cabin, then smooths the inverse into gentler filters.", 200, 12,
                 false, designMatrix<designSmoothed>},
    DesignMethod{"shared", "Shared filter",
                 "Gives all speakers one filter, which flattens the mean of the seats.", 20, 6,
                 false, designMatrix<designShared>},
    DesignMethod{"plane-wave", "Plane wave",
                 "Sends one wave down the length of the room. Needs coordinates and true timing.",
                 200, 12, false, designMatrix<designPlaneWave>},
    DesignMethod{"phase-update", "Phase update",
                 "Starts from the plane wave, then gives up its phase for more even levels.", 200,
                 12, false, designMatrix<designPhaseUpdate>},
    DesignMethod{"magnitude", "Magnitude only",
                 "Evens the levels at each frequency, and leaves the phase free.", 200, 12, false,
                 designMatrix<designMagnitude>},
    DesignMethod{"parametric", "Parametric, for a car DSP",
                 "Optimizes gain, delay, polarity and EQ filters, for processors without FIR "
                 "filters.",
                 20, 6, true, designParametric, false},
};

} // namespace

std::span<const DesignMethod> designMethods() {
    return methods;
}

const DesignMethod& designMethod(std::string_view name) {
    std::string names;
    for (const DesignMethod& method : methods) {
        if (name.empty() || method.name == name)
            return method;
        names += (names.empty() ? "" : ", ") + std::string(method.name);
    }
    throw Error("There is no design method \"" + std::string(name) + "\".",
                "Choose from " + names + ".");
}

DesignSettings withDefaults(DesignSettings settings) {
    const DesignMethod& method = designMethod(settings.method);
    settings.method = method.name;
    settings.maxBoostDb = settings.maxBoostDb.value_or(method.defaultMaxBoostDb);
    settings.latencyMs = settings.latencyMs.value_or(method.defaultLatencyMs);
    return settings;
}

} // namespace evenseat
