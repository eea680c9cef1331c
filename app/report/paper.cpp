#include "app/report/paper.h"

#include <QBuffer>
#include <QCoreApplication>
#include <QPainter>
#include <QPdfWriter>
#include <QTextDocument>
#include <QUrl>
#include <QWidget>

namespace evenseat {

namespace {

constexpr int dotsPerInch = 96;
constexpr int marginMm = 16;
constexpr int footerHeight = 28;
constexpr QSize plotSize(840, 370);
constexpr QSize figureSize(660, 291);

QString element(const QString& tag, const QString& text, const QString& attributes = {}) {
    return "<" + tag + " " + attributes + ">" + text.toHtmlEscaped().replace('\n', "<br>") + "</" +
           tag + ">";
}

QString tableRow(const QString& tag, const QStringList& cells, const QString& attributes) {
    QString html = "<tr>";
    for (const QString& cell : cells)
        html += element(tag, cell, attributes);
    return html + "</tr>";
}

QString figureName(std::size_t index) {
    return QString("figure:%1").arg(index);
}

} // namespace

void Paper::title(const QString& text) {
    html_ += element("h1", text);
}

void Paper::heading(const QString& text) {
    html_ += element("h3", text);
}

void Paper::chapter(const QString& text) {
    html_ += element("h2", text, "style='page-break-before: always'");
}

void Paper::paragraph(const QString& text) {
    html_ += element("p", text);
}

void Paper::warning(const QString& text) {
    html_ += element("p", text, "style='color: #9a3b00; font-weight: bold'");
}

void Paper::table(const QStringList& headings, const std::vector<QStringList>& rows) {
    html_ += "<table width='100%' cellpadding='3' border='1' style='border-collapse: collapse; "
             "border-color: #c8c8c8; border-style: solid; margin-top: 8px'>";
    if (!headings.isEmpty())
        html_ +=
            "<thead>" + tableRow("th", headings, "align='left' bgcolor='#eeeeee'") + "</thead>";
    for (const QStringList& row : rows)
        html_ += tableRow("td", row, {});
    html_ += "</table>";
}

void Paper::figure(QWidget& plot) {
    plot.setFixedSize(plotSize);
    plot.show();
    QCoreApplication::processEvents(); // lays out its axes and legend
    html_ += QString("<p><img src='%1' width='%2' height='%3'></p>")
                 .arg(figureName(figures_.size()))
                 .arg(figureSize.width())
                 .arg(figureSize.height());
    figures_.push_back(plot.grab().toImage());
    plot.hide();
}

QByteArray Paper::pdf(const QString& title, const QString& footer) const {
    QBuffer bytes;
    bytes.open(QIODevice::WriteOnly);
    QPdfWriter writer(&bytes);
    writer.setTitle(title);
    writer.setCreator("EvenSeat " + QCoreApplication::applicationVersion());
    writer.setResolution(dotsPerInch);
    writer.setPageSize(QPageSize(QPageSize::A4));
    writer.setPageMargins({marginMm, marginMm, marginMm, marginMm}, QPageLayout::Millimeter);
    const QSizeF body(writer.width(), writer.height() - footerHeight);

    QFont font;
    font.setPointSize(9);
    QTextDocument document;
    document.setDefaultFont(font);
    document.setUseDesignMetrics(true);
    document.setHtml(html_);
    for (std::size_t index = 0; index < figures_.size(); ++index)
        document.addResource(QTextDocument::ImageResource, QUrl(figureName(index)),
                             figures_[index]);
    document.setPageSize(body);

    QPainter painter(&writer);
    painter.setRenderHint(QPainter::LosslessImageRendering);
    painter.setFont(font);
    for (int page = 0; page < document.pageCount(); ++page) {
        if (page > 0)
            writer.newPage();
        const QPointF top(0, page * body.height());
        painter.translate(-top);
        document.drawContents(&painter, QRectF(top, body));
        painter.translate(top);
        const QRectF foot(0, body.height(), body.width(), footerHeight);
        painter.setPen(Qt::darkGray);
        painter.drawText(foot, Qt::AlignLeft | Qt::AlignBottom, footer);
        painter.drawText(foot, Qt::AlignRight | Qt::AlignBottom,
                         QString("%1 / %2").arg(page + 1).arg(document.pageCount()));
    }
    painter.end();
    return bytes.data();
}

} // namespace evenseat
