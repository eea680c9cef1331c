#pragma once

#include <QString>
#include <vector>

namespace evenseat {

/// One line on a plot. It says what it is of, and the plot finds its colour from the palette.
struct Curve {
    enum class Subject { None, Seat, Speaker };
    enum class Role {
        Main,
        Reference, ///< faint: what the main curve is compared with
        Limit
    };

    QString name = {}; ///< plain text; empty to stay out of the legend
    std::vector<double> hz = {};
    std::vector<double> values = {};
    Role role = Role::Main;
    Subject subject = Subject::None;
    int number = 0; ///< of the seat or speaker
};

} // namespace evenseat
