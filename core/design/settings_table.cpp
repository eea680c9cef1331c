#include "core/design/settings_table.h"

#include "core/design/car/whole_car.h"
#include "core/design/channels/dsp_profiles.h"

namespace evenseat {
namespace {

template <auto... Members>
SettingField member(DesignSettings& settings) {
    auto* found = &(settings.*....*Members);
    if constexpr (std::is_enum_v<std::remove_pointer_t<decltype(found)>>)
        return EnumField(found);
    else
        return found;
}

template <typename Table>
std::vector<SettingChoice> choicesOf(const Table& table) {
    std::vector<SettingChoice> choices;
    for (const auto& entry : table)
        choices.push_back({entry.name, entry.title, entry.summary});
    return choices;
}

std::vector<SettingChoice> dspChoices() {
    std::vector<SettingChoice> choices = choicesOf(dspProfiles());
    choices.push_back(
        {customDspName, "Described in a file", "The one that the project last read from a FILE."});
    return choices;
}

bool withMatrix(const DesignMethod& method, DesignRange) {
    return method.makesMatrix;
}

bool withoutMatrix(const DesignMethod& method, DesignRange) {
    return !method.makesMatrix;
}

bool inWholeCar(const DesignMethod&, DesignRange range) {
    return range == DesignRange::Full;
}

bool withEqFilters(const DesignMethod& method, DesignRange range) {
    return !method.makesMatrix || range == DesignRange::Full;
}

bool inParametricBass(const DesignMethod& method, DesignRange range) {
    return !method.makesMatrix && range == DesignRange::Bass;
}

double mostEqFilters(const DesignSettings& settings) {
    return designMethod(settings.method).makesMatrix && settings.range == DesignRange::Full
               ? boardProfile().eqFilters
               : chosenDsp(settings.parametric).eqFilters;
}

using S = DesignSettings;
using P = ParametricSettings;
using T = StageSettings;
using enum SettingPlace;

// In the order of the help and of the window.
// clang-format off
const std::vector<Setting> settingRows{
    {.flag = "band", .key = "band", .title = "Band", .valueName = "LOW:HIGH",
     .help = "The frequencies to equalize, in Hz. The default is narrowed to what the speakers play.",
     .field = member<&S::band>, .affectsAnalysis = true},
    {.flag = "speakers", .key = "speakers", .title = "Speakers", .valueName = "LIST",
     .help = "The speakers to use, such as 1,2. The others are silent.",
     .field = member<&S::speakers>, .emptyWord = "all", .affectsAnalysis = true},
    {.flag = "positions", .key = "positions", .title = "Positions", .valueName = "LIST",
     .help = "The positions to design for, such as 1-9,21-29.",
     .field = member<&S::positions>, .emptyWord = "all", .affectsAnalysis = true},
    {.flag = "check-positions", .key = "check_positions", .title = "Checking positions",
     .valueName = "LIST", .help = "Positions that are scored separately, and never designed for.",
     .field = member<&S::checkPositions>, .emptyWord = "none", .affectsAnalysis = true},
    {.flag = "weight", .key = "seat_weights", .title = "Seat weight", .valueName = "SEAT=WEIGHT",
     .help = "How much a seat counts, by its name or a LIST. A seat with weight 0 is only checked.",
     .field = member<&S::seatWeights>, .emptyWord = "equal", .affectsAnalysis = true},
    {.flag = "pick", .key = "picks_hz", .title = "Pick", .valueName = "HZ",
     .help = "A problem frequency, or suggested for those that the analysis suggests.",
     .field = member<&S::picksHz>, .emptyWord = "none", .affectsAnalysis = true},
    {.flag = "max-seat-difference", .key = "max_seat_difference_db",
     .title = "Difference between seats", .valueName = "DB",
     .help = "The largest difference in level between seats that picks may cause.",
     .field = member<&S::maxSeatDifferenceDb>, .range = {0, highestSeatDifferenceDb, 1, " dB"},
     .affectsAnalysis = true},
    {.flag = "condition", .key = "condition", .title = "Condition number", .valueName = "KIND",
     .help = "What the condition number is the ratio of. Eigenvalues need a seat for each speaker.",
     .field = member<&S::conditionKind>,
     .choices = {{"singular-values", "Singular values"}, {"eigenvalues", "Eigenvalues"}},
     .affectsAnalysis = true},
    {.flag = "range", .key = "range", .title = "Range", .valueName = "RANGE",
     .help = "How much of the sound is tuned.", .field = member<&S::range>,
     .choices = {{"bass", "Bass", "Evens the band at all seats, and leaves the rest as it is."},
                 {"full", "Whole car", "Also sets crossovers, delays, polarity and tone."}},
     .place = GoalCard},
    {.flag = "focus", .key = "stage/focus_seats", .title = "Focus seat", .valueName = "SEAT[,SEAT]",
     .help = "The seats that a whole car's delays and tone are set for, by name or number.",
     .field = member<&S::stage, &T::focusSeats>, .emptyWord = "first", .listsSeats = true,
     .isUsedBy = inWholeCar},
    {.flag = "left-lead", .key = "stage/left_lead_ms", .title = "Left lead", .valueName = "MS",
     .help = "How much earlier the left side reaches the focus seat; negative for the right. The "
             "stereo image moves toward the earlier side.",
     .field = member<&S::stage, &T::leftLeadMs>, .range = {-2, 2, 0.05, " ms"},
     .place = ExpertFold, .isUsedBy = inWholeCar},
    {.flag = "rear-delay", .key = "stage/rear_delay_ms", .title = "Rear delay", .valueName = "MS",
     .help = "How much later than the front the rear speakers reach the focus seat.",
     .field = member<&S::stage, &T::rearDelayMs>, .range = {0, 25, 1, " ms"},
     .place = ExpertFold, .isUsedBy = inWholeCar},
    {.flag = "rear-level", .key = "stage/rear_level_db", .title = "Rear level", .valueName = "DB",
     .help = "The level of the rear speakers against the front, at the focus seat.",
     .field = member<&S::stage, &T::rearLevelDb>, .range = {-30, 0, 1, " dB"},
     .place = ExpertFold, .isUsedBy = inWholeCar},
    {.flag = "method", .key = "method", .title = "Method", .valueName = "NAME",
     .help = "How the filters are computed from the measurement.",
     .field = member<&S::method>, .choices = choicesOf(designMethods()), .place = MethodCard},
    {.flag = "max-boost", .key = "max_boost_db", .title = "Boost limit", .valueName = "DB",
     .help = "No speaker is raised by more than this. Each method has its own default.",
     .field = member<&S::maxBoostDb>, .range = {0, highestBoostLimitDb, 1, " dB"},
     .emptyWord = "default", .place = MethodCard,
     .fallback = [](const S& s) { return designMethod(s.method).defaultMaxBoostDb; }},
    {.flag = "latency", .key = "latency_ms", .title = "Latency", .valueName = "MS",
     .help = "The delay of all sound, engine included. More lets the filters correct more.",
     .field = member<&S::latencyMs>, .range = {minLatencyMs, maxLatencyMs, 10, " ms"},
     .emptyWord = "default", .place = MethodCard, .isUsedBy = withMatrix,
     .fallback = [](const S& s) { return designMethod(s.method).defaultLatencyMs; }},
    {.flag = "target", .key = "has_target", .title = "Target", .valueName = "FILE",
     .help = "The curve to aim for: a file of Hz and dB, or car for a bass shelf and, over the "
             "full range, gently falling treble.",
     .field = member<&S::target>, .emptyWord = "flat"},
    {.flag = "bass-level", .key = "bass_level_db", .title = "Bass level", .valueName = "DB",
     .help = "Lifts or lowers the target's bass, by a shelf that is half way at 100 Hz.",
     .field = member<&S::bassLevelDb>, .range = {-12, 18, 1, " dB"}, .place = GoalCard},
    {.flag = "temperature-range", .key = "temperature_range_c", .title = "Temperature ±",
     .valueName = "C", .help = "How many degrees Celsius warmer or colder than when measured the "
                               "cabin may be. 0 fits the day of measuring alone.",
     .field = member<&S::temperatureRangeC>, .range = {0, widestTemperatureRangeC, 5, " °C"},
     .place = ExpertFold},
    {.flag = "stereo", .key = "stereo", .title = "Bass in", .valueName = "",
     .help = "Mono sums both inputs within the band, so that all speakers can work together.",
     .field = member<&S::stereo>,
     .choices = {{"mono", "Mono", "Sums the inputs within the band. This is the default."},
                 {"stereo", "Stereo", "Keeps the inputs apart within the band."}},
     .place = ExpertFold, .isUsedBy = withMatrix},
    {.flag = "smoothing", .key = "smoothing", .title = "Smoothing", .valueName = "Q",
     .help = "The method smoothed averages from f / Q to f x Q; more is gentler. On the command "
             "line, 1.05,150=1.2 smooths more from 150 Hz up.",
     .field = member<&S::smoothing>, .range = {1, 2, 0.05}, .emptyWord = "default",
     .place = ExpertFold,
     .isUsedBy = [](const DesignMethod& m, DesignRange) { return m.name == "smoothed"; }},
    {.flag = "dsp", .key = "parametric/dsp", .title = "Processor", .valueName = "NAME|FILE",
     .help = "A parametric design keeps to this processor's ranges and steps. Describe any other "
             "processor in a JSON file.",
     .field = member<&S::parametric, &P::dsp>, .choices = dspChoices(),
     .place = MethodCard, .isUsedBy = withoutMatrix},
    {.flag = "eq-bands", .key = "parametric/bands", .title = "Number of EQ filters",
     .valueName = "COUNT",
     .help = "The most EQ filters that a parametric or whole-car design gives a speaker.",
     .field = member<&S::parametric, &P::eqFilters>, .range = {0, maxEqFilters},
     .place = MethodCard, .isUsedBy = withEqFilters,
     .highestUsable = mostEqFilters},
    {.flag = "max-delay", .key = "parametric/max_delay_ms", .title = "Longest delay",
     .valueName = "MS", .help = "The most that a parametric design delays a speaker, if the "
                                "processor allows it. Delay also moves the stereo image.",
     .field = member<&S::parametric, &P::maxDelayMs>, .range = {0, maxLatencyMs, 1, " ms"},
     .emptyWord = "default", .place = MethodCard, .isUsedBy = withoutMatrix,
     .fallback = [](const S&) { return defaultMaxDelayMs; },
     .highestUsable = [](const S& s) { return chosenDsp(s.parametric).delayMs.highest; }},
    {.flag = "max-trim", .key = "parametric/max_trim_db", .title = "Largest trim", .valueName = "DB",
     .help = "How far a parametric bass design may move a speaker's gain either way.",
     .field = member<&S::parametric, &P::maxTrimDb>, .range = {0, highestTrimDb, 1, " dB"},
     .place = MethodCard, .isUsedBy = inParametricBass},
    {.flag = "polarity", .key = "parametric/may_invert", .title = "Polarity", .valueName = "CHOICE",
     .help = "Whether a design may invert a speaker, which affects all frequencies.",
     .field = member<&S::parametric, &P::mayInvert>,
     .choices = {{"keep", "Keep"}, {"free", "May invert"}}, .place = MethodCard},
    {.flag = "", .key = "parametric/custom_dsp", .title = "Described processor", .valueName = "",
     .help = "", .field = member<&S::parametric, &P::customDsp>}, // set by --dsp FILE
    {.flag = "", .key = "default_band", .title = "Default band", .valueName = "", .help = "",
     .field = member<&S::defaultBand>},
    {.flag = "", .key = "speaker_settings", .title = "Speakers", .valueName = "",
     .help = "", .field = member<&S::speakerSettings>}, // each of its members has a flag
};
// clang-format on

} // namespace

std::span<const Setting> designSettings() {
    return settingRows;
}

} // namespace evenseat
