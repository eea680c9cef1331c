#include "core/model/speaker.h"

#include <algorithm>
#include <cctype>
#include <vector>

namespace evenseat {
namespace {

/// In UTF-8, for Western European and Russian letters.
std::string withSmallLetters(std::string text) {
    for (std::size_t index = 0; index + 1 < text.size(); ++index) {
        const auto lead = static_cast<unsigned char>(text[index]);
        const auto next = static_cast<unsigned char>(text[index + 1]);
        if ((lead == 0xc3 && next <= 0x9e) || (lead == 0xd0 && next >= 0x90 && next <= 0x9f)) {
            text[index + 1] = char(next + 0x20);
        } else if (lead == 0xd0 && next >= 0xa0 && next <= 0xaf) {
            text[index] = char(0xd1);
            text[index + 1] = char(next - 0x20);
        }
    }
    return text;
}

/// The words of a name in lower case. They end at digits, punctuation and in camelCase.
class NameWords {
public:
    explicit NameWords(std::string_view name) : words_(1) {
        unsigned char previous = 0;
        for (const unsigned char byte : withSmallLetters(std::string(name))) {
            const bool isLetter = byte >= 0x80 || std::isalpha(byte) != 0;
            if (!isLetter || (std::isupper(byte) != 0 && std::islower(previous) != 0))
                words_.emplace_back();
            if (isLetter)
                words_.back() += char(byte < 0x80 ? std::tolower(byte) : byte);
            previous = byte;
        }
    }

    /// `list` has a space before and after each word.
    bool hasAnyOf(std::string_view list) const {
        return std::ranges::any_of(words_, [&](const std::string& word) {
            return list.find(" " + word + " ") != std::string_view::npos;
        });
    }

    /// For languages that inflect their words, or join them.
    bool hasAnyWithin(std::initializer_list<std::string_view> stems) const {
        return std::ranges::any_of(words_, [&](const std::string& word) {
            return std::ranges::any_of(
                stems, [&](std::string_view stem) { return word.find(stem) != std::string::npos; });
        });
    }

private:
    std::vector<std::string> words_;
};

std::optional<Role> roleIn(const NameWords& words) {
    if (words.hasAnyOf(
            " sub subs subwoofer sw lfe caisson subgrave subbas subbari саб сабвуфер ") ||
        words.hasAnyWithin({"低音炮", "超低音", "サブ", "서브"}))
        return Role::Subwoofer;
    const bool bass = words.hasAnyOf(" woofer wf w bass midbass midwoofer mb kick kickbass low "
                                     "tieftöner tiefmitteltöner tmt grave graves bas midbas "
                                     "basso мидбас мидбасс нч ") ||
                      words.hasAnyWithin({"niskoton", "低音", "ウーファ", "우퍼"});
    const bool middle = words.hasAnyOf(" midrange mid m mitteltöner mt médium medios médio "
                                       "mellanregister mellomtone сч ") ||
                        words.hasAnyWithin({"średnioton", "中音", "スコーカー"});
    const bool treble =
        words.hasAnyOf(" tweeter tweet tw twt high hochtöner ht aigu aigus agudo agudos diskant "
                       "diskantti вч ") ||
        words.hasAnyWithin(
            {"wysokoton", "твитер", "пищалк", "高音", "ツイータ", "ツィータ", "트위터"});
    if (words.hasAnyOf(" full fullrange coax coaxial ") || (bass && treble))
        return Role::FullRange;
    if (bass)
        return Role::Woofer;
    if (middle)
        return Role::Midrange;
    return treble ? std::optional(Role::Tweeter) : std::nullopt;
}

std::optional<Side> sideIn(const NameWords& words) {
    const bool left =
        words.hasAnyOf(" left l fl rl lf vl hl links linker linke gauche izquierdo izquierda izq "
                       "sinistra sinistro sx esquerdo esquerda vänster venstre vasen lewy lewa "
                       "lewe levý левый левая левое лев лівий ") ||
        words.hasAnyWithin({"左", "왼쪽"});
    const bool right =
        words.hasAnyOf(" right r fr rr rf vr hr rechts rechter rechte droite droit derecho derecha "
                       "destra destro dx direito direita höger høyre højre oikea prawy prawa "
                       "prawe pravý правый правая правое прав правий ") ||
        words.hasAnyWithin({"右", "오른쪽"});
    if (left != right)
        return left ? Side::Left : Side::Right;
    return words.hasAnyOf(" centre center c fc mitte centro centrale midden центр ") ||
                   words.hasAnyWithin({"中置", "センター"})
               ? std::optional(Side::Centre)
               : std::nullopt;
}

std::string groupIn(const NameWords& words) {
    const bool front =
        words.hasAnyOf(" front fl fr fc lf rf vl vr vorne vorn avant delantero delantera anteriore "
                       "dianteiro voor fram foran przód ") ||
        words.hasAnyWithin({"передн", "前", "フロント"});
    const bool rear =
        words.hasAnyOf(" rear back rl rr hl hr hinten arrière trasero trasera posteriore traseiro "
                       "achter bak tył ") ||
        words.hasAnyWithin({"задн", "后", "後", "リア"});
    return front == rear ? "" : front ? "front" : "rear";
}

/// Low frequencies are what damages a small speaker.
Band cautiousBand(std::optional<Role> role) {
    constexpr double lowestTweeterHz = 2500;
    constexpr double lowestMidrangeHz = 250;
    if (role == Role::Tweeter)
        return {lowestTweeterHz, fullRange.highHz};
    return role == Role::Midrange ? Band{lowestMidrangeHz, fullRange.highHz} : fullRange;
}

Band cautiousBandBeforeMeasuring(std::optional<Role> role) {
    constexpr double lowestDoorHz = 50;
    constexpr double lowestSubwooferHz = 20;
    if (role == Role::Woofer || role == Role::FullRange)
        return {lowestDoorHz, fullRange.highHz};
    return role == Role::Subwoofer ? Band{lowestSubwooferHz, fullRange.highHz} : cautiousBand(role);
}

} // namespace

void Speaker::rename(std::string newName) {
    const NameWords before(name);
    const NameWords after(newName);
    name = std::move(newName);
    // A name that says nothing must not take a tweeter's protection away.
    if (role == roleIn(before) && roleIn(after))
        setRole(roleIn(after));
    if (side == sideIn(before))
        side = sideIn(after);
    if (group == groupIn(before))
        group = groupIn(after);
}

void Speaker::setRole(std::optional<Role> newRole) {
    if (safeBand == cautiousBand(role))
        safeBand = cautiousBand(newRole);
    else if (safeBand == cautiousBandBeforeMeasuring(role))
        safeBand = cautiousBandBeforeMeasuring(newRole);
    role = newRole;
}

void Speaker::protectForMeasuring() {
    if (safeBand == cautiousBand(role))
        safeBand = cautiousBandBeforeMeasuring(role);
}

Feed Speaker::usualFeed() const {
    if (role == Role::Subwoofer || side == Side::Centre)
        return Feed::Both;
    return side.value_or(number % 2 == 1 ? Side::Left : Side::Right) == Side::Left ? Feed::Left
                                                                                   : Feed::Right;
}

Speaker speakerNamed(int number, std::string name) {
    Speaker speaker{.number = number};
    speaker.rename(std::move(name));
    return speaker;
}

} // namespace evenseat
