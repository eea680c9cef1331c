// The commands that upload a design, try it, store it and read it back.

#include "dsp_target/protocol/board.h"
#include "dsp_target/protocol/peak_gain.h"

namespace evenseat::dsp {
namespace {

Outcome outcomeOf(LoadResult result) noexcept {
    switch (result) {
    case LoadResult::Ok:
        return Outcome::Done;
    case LoadResult::Malformed:
        return Outcome::Malformed;
    case LoadResult::NotFinite:
        return Outcome::NotFinite;
    case LoadResult::Unstable:
        return Outcome::Unstable;
    default:
        return Outcome::DoesNotFit;
    }
}

} // namespace

Outcome Board::beginUpload(Reader request) noexcept {
    upload_.reset();
    Upload upload;
    bool keepsBank = false;
    if (!request(upload.preset, upload.header) || !request.optional(keepsBank) ||
        !isPreset(upload.preset))
        return Outcome::Malformed;
    const FilterLayout& layout = upload.header.layout;
    const ChannelTable& channels = upload.header.channels;
    if (const LoadResult fit = checkLayout(layout, engine_.capacity()); fit != LoadResult::Ok)
        return outcomeOf(fit);
    if (channels.count != 0 && channels.count != layout.outputs)
        return Outcome::Malformed;
    if (const LoadResult fit = checkChannels(channels.used(), engine_.capacity());
        fit != LoadResult::Ok)
        return outcomeOf(fit);
    if (layout.tapCount() > bank_.size() || channels.biquadCount() > biquadBank_.size())
        return Outcome::DoesNotFit;
    if (keepsBank) { // the digest will tell whether it held what the host expects
        upload.tapsReceived = layout.tapCount();
        upload.biquadsReceived = channels.biquadCount();
    }
    upload_ = upload;
    return Outcome::Done;
}

/// Copies the request's values into `whole`, of which the first `received` have already come.
Outcome Board::receivePart(Reader request, auto whole, std::size_t& received) noexcept {
    constexpr std::size_t valueBytes = sizeof whole.front();
    std::uint32_t first = 0;
    if (!request(first) || request.rest().size() % valueBytes != 0)
        return Outcome::Malformed;
    if (first > received)
        return Outcome::OutOfOrder;
    const std::size_t count = request.rest().size() / valueBytes;
    if (first + count > whole.size())
        return Outcome::Malformed;
    std::ranges::copy(request.rest(), writableBytesOf(whole.subspan(first, count)).begin());
    received = std::max<std::size_t>(received, first + count);
    upload_->checkedDigest.reset();
    renewTrial();
    return Outcome::Done;
}

Outcome Board::uploadTaps(Reader request) noexcept {
    if (!upload_)
        return Outcome::OutOfOrder;
    return receivePart(request, bank_.first(upload_->header.layout.tapCount()),
                       upload_->tapsReceived);
}

Outcome Board::uploadBiquads(Reader request) noexcept {
    if (!upload_)
        return Outcome::OutOfOrder;
    return receivePart(request, biquadBank_.first(upload_->header.channels.biquadCount()),
                       upload_->biquadsReceived);
}

Outcome Board::checkUpload(Writer& reply) noexcept {
    if (!upload_)
        return Outcome::OutOfOrder;
    const FilterSet filters = player_.inBank(upload_->header);
    if (upload_->tapsReceived != filters.taps.size() ||
        upload_->biquadsReceived != filters.biquads.size())
        return Outcome::Incomplete;
    if (const LoadResult fit = checkFilters(filters, engine_.capacity()); fit != LoadResult::Ok)
        return outcomeOf(fit);
    const UploadCheck check{digestOf(filters), peakGainDb(filters)};
    renewTrial();
    reply(check);
    if (!(check.peakGainDb <= gainLimitDb))
        return Outcome::TooLoud;
    upload_->checkedDigest = check.digest;
    return Outcome::Done;
}

Outcome Board::commitUpload(Reader request) noexcept {
    std::uint64_t digest = 0;
    CrossoverRemoval removal = CrossoverRemoval::Refused;
    if (!request(digest) || !request.optional(removal))
        return Outcome::Malformed;
    const Outcome ready = requireChecked(digest);
    return ready == Outcome::Done ? player_.play(upload_->preset, upload_->header, removal) : ready;
}

/// Done if the upload has this digest, has passed its check, and can be played now.
Outcome Board::requireChecked(std::uint64_t digest) noexcept {
    if (!upload_ || !upload_->checkedDigest)
        return Outcome::OutOfOrder;
    if (digest != *upload_->checkedDigest)
        return Outcome::WrongDigest;
    return readyToSwap() ? Outcome::Done : Outcome::Busy;
}

Outcome Board::tryUpload(Reader request) noexcept {
    std::uint64_t digest = 0;
    if (!request(digest))
        return Outcome::Malformed;
    renewTrial();
    const Outcome ready = requireChecked(digest);
    return ready == Outcome::Done ? player_.tryOut(upload_->preset, upload_->header) : ready;
}

Outcome Board::endTrial() noexcept {
    if (!player_.isOnTrial())
        return Outcome::Done;
    if (!readyToSwap())
        return Outcome::Busy;
    upload_.reset();
    player_.endTrial();
    return Outcome::Done;
}

void Board::renewTrial() noexcept {
    trialRenewedMs_ = platform_.nowMs();
}

Outcome Board::readDesign(Reader request, Writer& reply) noexcept {
    std::uint32_t offset = 0;
    std::uint32_t count = 0;
    bool knowsChannels = false;
    if (!request(offset, count) || !request.optional(knowsChannels) || count > maxReadBytes ||
        offset > INT32_MAX)
        return Outcome::Malformed;
    if (!player_.hasDesign())
        return Outcome::EmptyPreset;
    // An older host would miss the channels, and tell its user that the preset is damaged.
    if (player_.status().stored().hasChannels && !knowsChannels)
        return Outcome::HasChannels;
    std::array<std::uint8_t, maxReadBytes> buffer{};
    if (!player_.readDesign(offset, std::span(buffer).first(count)))
        return Outcome::DamagedPreset;
    reply(Bytes(buffer).first(count));
    return Outcome::Done;
}

} // namespace evenseat::dsp
