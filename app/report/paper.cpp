#include "app/report/paper.h"

#include <QAbstractTextDocumentLayout>
#include <QBuffer>
#include <QCoreApplication>
#include <QPainter>
#include <QPdfWriter>
#include <QTextBlock>
#include <QTextDocument>
#include <QUrl>

namespace evenseat {

namespace {

constexpr int dotsPerInch = 96;
constexpr int marginMm = 16;
constexpr int footerHeight = 28;
constexpr QSize figureSize(660, 245);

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

/// Where the layout has put the blank images that keep room for the plots.
std::vector<QRectF> figureAreas(const QTextDocument& document) {
    std::vector<QRectF> areas;
    for (QTextBlock block = document.begin(); block.isValid(); block = block.next())
        if (!block.begin().atEnd() && block.begin().fragment().charFormat().isImageFormat())
            areas.emplace_back(document.documentLayout()->blockBoundingRect(block).topLeft() +
                                   block.layout()->lineAt(0).position(),
                               figureSize);
    return areas;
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

void Paper::addFigure(std::unique_ptr<FrequencyPlot> plot) {
    html_ += QString("<p><img src='blank' width='%1' height='%2'></p>")
                 .arg(figureSize.width())
                 .arg(figureSize.height());
    figures_.push_back(std::move(plot));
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
    QImage blank(1, 1, QImage::Format_RGB32);
    blank.fill(Qt::white);
    document.addResource(QTextDocument::ImageResource, QUrl("blank"), blank);
    document.setPageSize(body);
    const int pages = document.pageCount(); // which also finishes the layout
    const std::vector<QRectF> areas = figureAreas(document);

    QPainter painter(&writer);
    painter.setFont(font);
    for (int page = 0; page < pages; ++page) {
        if (page > 0)
            writer.newPage();
        const QPointF top(0, page * body.height());
        painter.translate(-top);
        document.drawContents(&painter, QRectF(top, body));
        painter.translate(top);
        for (std::size_t index = 0; index < areas.size(); ++index)
            if (QRectF(top, body).contains(areas[index].center()))
                figures_[index]->renderTo(painter, areas[index].translated(-top));
        const QRectF foot(0, body.height(), body.width(), footerHeight);
        painter.setPen(Qt::darkGray);
        painter.drawText(foot, Qt::AlignLeft | Qt::AlignBottom, footer);
        painter.drawText(foot, Qt::AlignRight | Qt::AlignBottom,
                         QString("%1 / %2").arg(page + 1).arg(pages));
    }
    painter.end();
    return bytes.data();
}

} // namespace evenseat
