#pragma once

class QWidget;

namespace evenseat {

/// Gives a field or list its tooltip as its accessible name, if it has neither name nor label, as
/// in a row of several fields.
void nameAfterToolTip(QWidget& widget);

} // namespace evenseat
