#pragma once

#include "app/workflow/measure_setup.h"
#include "core/model/design_settings.h"

namespace evenseat {

/// A common way to wire a car, from which to start describing one.
struct SystemTemplate {
    QString title;
    /// Each has its role's own safe band, which therefore follows a corrected role.
    std::vector<Speaker> speakers;
    DesignRange range = DesignRange::Full;

    /// Whether these have its outputs and roles, whatever their names and safe bands.
    bool describes(const std::vector<Speaker>& others) const;
    /// Sets the speakers, and a test signal that suits the range.
    void applyTo(MeasureSetup& setup) const;
    /// Sets the range. A whole car also gets the car curve, unless the user has chosen a target.
    DesignSettings appliedTo(DesignSettings settings) const;
};

/// The last is the custom one, which describes no speaker.
std::vector<SystemTemplate> systemTemplates();

} // namespace evenseat
