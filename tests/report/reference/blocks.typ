#set page(paper: "a4", margin: 16mm, numbering: "1", flipped: false)
#set text(font: "New Computer Modern", size: 9.5pt, ligatures: false)
#set par(leading: 0.55em, spacing: 0.75em)
#set block(spacing: 0.75em)
#show heading.where(level: 1): set text(size: 11.5pt)
#show heading.where(level: 2): set text(size: 10pt)
#show heading: set block(above: 1.1em, below: 0.7em)
#show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
#set table(stroke: none, inset: (x: 4.5pt, y: 2.8pt))
#set table.cell(breakable: false)
#let tag(x, y, body) = place(top + left, dx: x - 300pt, dy: y - 50pt, box(
  width: 600pt, height: 100pt, align(center + horizon, body)))
#let fitted(body) = layout(room => {
  let wide = measure(body).width
  if wide > room.width { scale(room.width / wide * 100%, reflow: true, body) } else { body }
})

#set document(title: "A <title>")
#set text(lang: "en")
#block(below: 1em, text(size: 15pt, weight: "bold", "A <title>"))
#heading(level: 1, [#("Section");])
#heading(level: 2, [#("Part ");#box($display(frac(q a, class("normal", "2") #h(0.12em) e))$);])
#block(sticky: true, par([#("1. <a>  *b*\u{a}");#strong(" bold. ");#strong("(no)");#box($display(class("normal", "w_C"))$);#("Ж");]))
#block(inset: (left: 6pt))[#set text(size: 9pt)
#par(hanging-indent: 1.5em, spacing: 0.5em, [#("first ");#box($inline(frac(q a, class("normal", "2") #h(0.12em) e))$);#sym.zws;#h(0.24em);#box($inline(class("normal", =) #h(0.24em) class("normal", "1"))$);])#par(hanging-indent: 1.5em, spacing: 0.5em, [#box($inline(class("normal", "1000"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1001"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1002"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1003"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1004"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1005"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1006"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1007"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1008"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1009"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1010"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1011"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1012"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1013"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1014"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1015"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1016"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1017"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1018"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1019"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1020"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1021"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1022"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1023"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1024"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1025"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1026"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1027"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1028"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1029"))$);#sym.zws;#h(0.24em);#box($inline(class("normal", +) #h(0.24em) class("normal", "1"))$);])]
#block(width: 100%, breakable: true, sticky: true, align(center, par([#box($display(attach(overline(M), b: class("normal", "1")))$);#sym.zws;#h(0.24em);#box($display(class("normal", =) #h(0.24em) attach(lr((frac(q a, class("normal", "2") #h(0.12em) e))), b: class("normal", "0"), t: class("normal", "2")))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) sqrt(attach(h, t: class("normal", "3"))) \, abs(class("normal", "א x")))$);])))
#block(width: 100%, breakable: true, sticky: false, align(center, par([#box($display(frac(q a, class("normal", "2") #h(0.12em) e))$);#sym.zws;#h(0.24em);#box($display(class("normal", =) #h(0.24em) class("normal", "a_b"))$);])))
#block(width: 100%, breakable: true, sticky: false, align(center, par([#box($display(class("normal", "a_b"))$);])))
#block(sticky: false, par([#("a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check ");]))
#block(inset: (left: 6pt))[#set text(size: 9pt)
#par(hanging-indent: 1.5em, spacing: 0.5em, [#("a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check a cross-check ");])]
#block(width: 100%, breakable: false, sticky: false, align(center, text(size: 8.5pt, table(columns: 2, align: (left + horizon, left + horizon, ),
table.header(table.hline(stroke: 0.8pt), context box(width: measure([#("wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww");]).width, [#("wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww");]), [#("b b b b b b b b b b b b b b b b b b b b b b b b b ");], table.hline(stroke: 0.4pt)),
context box(width: measure([#("1");]).width, [#("1");]), [#("2");],
table.hline(stroke: 0.8pt)))))
#block(width: 100%, breakable: false, sticky: true, align(center, text(size: 7.5pt, table(columns: 2, align: (center + horizon, right + horizon, ),
table.header(table.hline(stroke: 0.8pt), context box(width: measure([#("shapes");]).width, [#("shapes");]), [#("b");], table.hline(stroke: 0.4pt)),
context box(width: measure([#box(baseline: 3.0pt, pad(-1pt, image(bytes("<svg xmlns='http://www.w3.org/2000/svg' width='32.00pt' height='14.00pt' viewBox='0 0 32.00 14.00' stroke-linecap='round' stroke-linejoin='round'><polygon fill='#c9dcf0' stroke='#1f3a5f' stroke-width='0.55' points='1.00,13.00 1.00,13.00 31.00,1.00 31.00,13.00'/><polyline fill='none' stroke='#000000' stroke-width='0.9' points='1.00,13.00 31.00,13.00'/></svg>"), format: "svg", width: 32.00pt)));#box(baseline: 11.0pt, pad(-1pt, image(bytes("<svg xmlns='http://www.w3.org/2000/svg' width='32.00pt' height='30.00pt' viewBox='0 0 32.00 30.00' stroke-linecap='round' stroke-linejoin='round'><polygon fill='#c9dcf0' stroke='#1f3a5f' stroke-width='0.55' points='1.00,13.00 1.00,13.00 31.00,1.00 31.00,13.00'/><polygon fill='#c9dcf0' stroke='#1f3a5f' stroke-width='0.55' points='1.00,29.00 1.00,29.00 31.00,17.00 31.00,29.00'/><polyline fill='none' stroke='#000000' stroke-width='0.9' points='1.00,13.00 31.00,13.00'/><polyline fill='none' stroke='#000000' stroke-width='0.9' points='1.00,29.00 31.00,29.00'/><polyline fill='none' stroke='#000000' stroke-width='0.25' points='21.00,9.00 21.00,29.00'/><polyline fill='none' stroke='#000000' stroke-width='1.2' points='21.00,29.00 21.00,21.00'/><polygon fill='#000000' stroke='#000000' stroke-width='0.7' points='21.85,9.00 21.82,8.78 21.74,8.57 21.60,8.40 21.43,8.26 21.22,8.18 21.00,8.15 20.78,8.18 20.57,8.26 20.40,8.40 20.26,8.57 20.18,8.78 20.15,9.00 20.18,9.22 20.26,9.43 20.40,9.60 20.57,9.74 20.78,9.82 21.00,9.85 21.22,9.82 21.43,9.74 21.60,9.60 21.74,9.43 21.82,9.22 21.85,9.00'/></svg>"), format: "svg", width: 32.00pt)));]).width, [#box(baseline: 3.0pt, pad(-1pt, image(bytes("<svg xmlns='http://www.w3.org/2000/svg' width='32.00pt' height='14.00pt' viewBox='0 0 32.00 14.00' stroke-linecap='round' stroke-linejoin='round'><polygon fill='#c9dcf0' stroke='#1f3a5f' stroke-width='0.55' points='1.00,13.00 1.00,13.00 31.00,1.00 31.00,13.00'/><polyline fill='none' stroke='#000000' stroke-width='0.9' points='1.00,13.00 31.00,13.00'/></svg>"), format: "svg", width: 32.00pt)));#box(baseline: 11.0pt, pad(-1pt, image(bytes("<svg xmlns='http://www.w3.org/2000/svg' width='32.00pt' height='30.00pt' viewBox='0 0 32.00 30.00' stroke-linecap='round' stroke-linejoin='round'><polygon fill='#c9dcf0' stroke='#1f3a5f' stroke-width='0.55' points='1.00,13.00 1.00,13.00 31.00,1.00 31.00,13.00'/><polygon fill='#c9dcf0' stroke='#1f3a5f' stroke-width='0.55' points='1.00,29.00 1.00,29.00 31.00,17.00 31.00,29.00'/><polyline fill='none' stroke='#000000' stroke-width='0.9' points='1.00,13.00 31.00,13.00'/><polyline fill='none' stroke='#000000' stroke-width='0.9' points='1.00,29.00 31.00,29.00'/><polyline fill='none' stroke='#000000' stroke-width='0.25' points='21.00,9.00 21.00,29.00'/><polyline fill='none' stroke='#000000' stroke-width='1.2' points='21.00,29.00 21.00,21.00'/><polygon fill='#000000' stroke='#000000' stroke-width='0.7' points='21.85,9.00 21.82,8.78 21.74,8.57 21.60,8.40 21.43,8.26 21.22,8.18 21.00,8.15 20.78,8.18 20.57,8.26 20.40,8.40 20.26,8.57 20.18,8.78 20.15,9.00 20.18,9.22 20.26,9.43 20.40,9.60 20.57,9.74 20.78,9.82 21.00,9.85 21.22,9.82 21.43,9.74 21.60,9.60 21.74,9.43 21.82,9.22 21.85,9.00'/></svg>"), format: "svg", width: 32.00pt)));]), [#box($display(frac(q a, class("normal", "2") #h(0.12em) e))$);],
table.hline(stroke: 0.4pt), context box(width: measure([#("sum");]).width, [#("sum");]), [],
table.hline(stroke: 0.8pt)))))
#block(width: 100%, breakable: false, sticky: false, align(center, text(size: 8.5pt, table(columns: 4, align: (left + horizon, right + horizon, left + horizon, center + horizon, ),
table.header(table.hline(stroke: 0.8pt), [#("a");], [#("b");], context box(width: measure([#("c");]).width, [#("c");]), context box(width: measure([#("d");]).width, [#("d");]), table.hline(stroke: 0.4pt)),
[#("triangle × parabola");], [#box($display(class("normal", "1000"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1001"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1002"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1003"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1004"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1005"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1006"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1007"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1008"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1009"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1010"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1011"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1012"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1013"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1014"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1015"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1016"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1017"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1018"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1019"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1020"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1021"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1022"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1023"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1024"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1025"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1026"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1027"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1028"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1029"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1"))$);], context box(width: measure([#("several words several words several words several words several words ");]).width, [#("several words several words several words several words several words ");]), context box(width: measure([#("支点 é");]).width, [#("支点 é");]),
table.hline(stroke: 0.8pt)))))
#block(width: 100%, breakable: false, sticky: true, align(center, fitted(text(size: 8.5pt, table(columns: 1, align: (left + horizon, ),
table.header(table.hline(stroke: 0.8pt), context box(width: measure([#("a");]).width, [#("a");]), table.hline(stroke: 0.4pt)),
context box(width: measure([#box($display(class("normal", "1"))$);]).width, [#box($display(class("normal", "1"))$);]),
context box(width: measure([#box($display(class("normal", "1"))$);]).width, [#box($display(class("normal", "1"))$);]),
context box(width: measure([#box($display(class("normal", "1"))$);]).width, [#box($display(class("normal", "1"))$);]),
context box(width: measure([#box($display(class("normal", "1"))$);]).width, [#box($display(class("normal", "1"))$);]),
context box(width: measure([#box($display(class("normal", "1"))$);]).width, [#box($display(class("normal", "1"))$);]),
context box(width: measure([#box($display(class("normal", "1"))$);]).width, [#box($display(class("normal", "1"))$);]),
context box(width: measure([#box($display(class("normal", "1"))$);]).width, [#box($display(class("normal", "1"))$);]),
context box(width: measure([#box($display(class("normal", "1"))$);]).width, [#box($display(class("normal", "1"))$);]),
table.hline(stroke: 0.8pt))))))
#block(width: 100%, breakable: false, sticky: true, align(center, fitted(text(size: 8.5pt, table(columns: 1, align: (left + horizon, ),
table.header(table.hline(stroke: 0.8pt), context box(width: measure([#("a");]).width, [#("a");]), table.hline(stroke: 0.4pt)),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
table.hline(stroke: 0.8pt))))))
#block(width: 100%, breakable: false, sticky: true, align(center, fitted(text(size: 8.5pt, table(columns: 1, align: (left + horizon, ),
table.header(table.hline(stroke: 0.8pt), context box(width: measure([#("a");]).width, [#("a");]), table.hline(stroke: 0.4pt)),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
table.hline(stroke: 0.8pt))))))
#block(width: 100%, breakable: true, sticky: false, align(center, fitted(text(size: 8.5pt, table(columns: 1, align: (left + horizon, ),
table.header(table.hline(stroke: 0.8pt), context box(width: measure([#("a");]).width, [#("a");]), table.hline(stroke: 0.4pt)),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
table.hline(stroke: 0.8pt))))))
#block(width: 100%, breakable: true, sticky: false, align(center, fitted(text(size: 8.5pt, table(columns: 1, align: (left + horizon, ),
table.header(table.hline(stroke: 0.8pt), context box(width: measure([#("a");]).width, [#("a");]), table.hline(stroke: 0.4pt)),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
table.hline(stroke: 0.8pt))))))
#block(width: 100%, breakable: true, sticky: false, align(center, text(size: 8.5pt, table(columns: 1, align: (left + horizon, ),
table.header(table.hline(stroke: 0.8pt), context box(width: measure([#("a");]).width, [#("a");]), table.hline(stroke: 0.4pt)),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
table.hline(stroke: 0.8pt)))))
#block(width: 100%, breakable: true, sticky: false, align(center, text(size: 8.5pt, table(columns: 1, align: (left + horizon, ),
table.header(table.hline(stroke: 0.8pt), context box(width: measure([#("a");]).width, [#("a");]), table.hline(stroke: 0.4pt)),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
table.hline(stroke: 0.8pt)))))
#block(width: 100%, breakable: true, sticky: false, align(center, text(size: 8.5pt, table(columns: 1, align: (left + horizon, ),
table.header(table.hline(stroke: 0.8pt), context box(width: measure([#("a");]).width, [#("a");]), table.hline(stroke: 0.4pt)),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
context box(width: measure([#box($inline(class("normal", "1"))$);]).width, [#box($inline(class("normal", "1"))$);]),
table.hline(stroke: 0.8pt)))))
#block(width: 100%, breakable: true, sticky: true, align(center, [#box(baseline: 50%, width: 135.96pt, height: 49.48pt, {place(top + left, image(bytes("<svg xmlns='http://www.w3.org/2000/svg' width='135.96pt' height='49.48pt' viewBox='0 0 135.96 49.48' stroke-linecap='round' stroke-linejoin='round'><polygon fill='#c9dcf0' fill-opacity='0.5' points='37.98,25.08 97.98,25.08 97.98,16.08'/><polyline fill='none' stroke='#1f3a5f' stroke-width='0.5' stroke-dasharray='2 1' stroke-linecap='butt' points='37.98,25.08 97.98,25.08 97.98,16.08'/></svg>"), format: "svg", width: 135.96pt)); tag(47.0pt, 36.3pt, text(7.5pt, rgb("#1f3a5f"), $display(attach(overline(M), b: class("normal", "1")) = attach(lr((frac(q a, class("normal", "2") #h(0.12em) e))), b: class("normal", "0"), t: class("normal", "2")) + sqrt(attach(h, t: class("normal", "3"))) \, abs(class("normal", "א x")))$)); tag(68.0pt, 8.8pt, text(7.5pt, rgb("#000000"), "a title"))})]))

#block(breakable: false, grid(columns: (135.96pt, 1fr), align: horizon, gutter: 12pt, [#box(baseline: 50%, width: 135.96pt, height: 49.48pt, {place(top + left, image(bytes("<svg xmlns='http://www.w3.org/2000/svg' width='135.96pt' height='49.48pt' viewBox='0 0 135.96 49.48' stroke-linecap='round' stroke-linejoin='round'><polygon fill='#c9dcf0' fill-opacity='0.5' points='37.98,25.08 97.98,25.08 97.98,16.08'/><polyline fill='none' stroke='#1f3a5f' stroke-width='0.5' stroke-dasharray='2 1' stroke-linecap='butt' points='37.98,25.08 97.98,25.08 97.98,16.08'/></svg>"), format: "svg", width: 135.96pt)); tag(47.0pt, 36.3pt, text(7.5pt, rgb("#1f3a5f"), $display(attach(overline(M), b: class("normal", "1")) = attach(lr((frac(q a, class("normal", "2") #h(0.12em) e))), b: class("normal", "0"), t: class("normal", "2")) + sqrt(attach(h, t: class("normal", "3"))) \, abs(class("normal", "א x")))$)); tag(68.0pt, 8.8pt, text(7.5pt, rgb("#000000"), "a title"))})], [#block(sticky: false, par([#("x");]))
#block(inset: (left: 6pt))[#set text(size: 9pt)
#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])]]))
#block(breakable: true, grid(columns: (135.96pt, 1fr), align: top, gutter: 12pt, [#box(baseline: 50%, width: 135.96pt, height: 49.48pt, {place(top + left, image(bytes("<svg xmlns='http://www.w3.org/2000/svg' width='135.96pt' height='49.48pt' viewBox='0 0 135.96 49.48' stroke-linecap='round' stroke-linejoin='round'><polygon fill='#c9dcf0' fill-opacity='0.5' points='37.98,25.08 97.98,25.08 97.98,16.08'/><polyline fill='none' stroke='#1f3a5f' stroke-width='0.5' stroke-dasharray='2 1' stroke-linecap='butt' points='37.98,25.08 97.98,25.08 97.98,16.08'/></svg>"), format: "svg", width: 135.96pt)); tag(47.0pt, 36.3pt, text(7.5pt, rgb("#1f3a5f"), $display(attach(overline(M), b: class("normal", "1")) = attach(lr((frac(q a, class("normal", "2") #h(0.12em) e))), b: class("normal", "0"), t: class("normal", "2")) + sqrt(attach(h, t: class("normal", "3"))) \, abs(class("normal", "א x")))$)); tag(68.0pt, 8.8pt, text(7.5pt, rgb("#000000"), "a title"))})], [#block(sticky: false, par([#("x");]))
#block(inset: (left: 6pt))[#set text(size: 9pt)
#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])#par(hanging-indent: 1.5em, spacing: 0.5em, [#("step");])]]))
#block(breakable: false, grid(columns: (264.0pt, 1fr), align: horizon, gutter: 12pt, [#box(baseline: 50%, width: 264.00pt, height: 66.98pt, {place(top + left, image(bytes("<svg xmlns='http://www.w3.org/2000/svg' width='264.00pt' height='66.98pt' viewBox='0 0 264.00 66.98' stroke-linecap='round' stroke-linejoin='round'><polygon fill='#c9dcf0' fill-opacity='0.5' points='7.00,25.08 257.00,25.08 257.00,16.08'/><polyline fill='none' stroke='#808080' stroke-width='0.35' points='16.00,25.08 48.04,43.58'/><polyline fill='none' stroke='#1f3a5f' stroke-width='0.5' stroke-dasharray='2 1' stroke-linecap='butt' points='7.00,25.08 257.00,25.08 257.00,16.08'/></svg>"), format: "svg", width: 264.00pt)); tag(65.7pt, 53.8pt, text(7.5pt, rgb("#1f3a5f"), $display(attach(overline(M), b: class("normal", "1")) = attach(lr((frac(q a, class("normal", "2") #h(0.12em) e))), b: class("normal", "0"), t: class("normal", "2")) + sqrt(attach(h, t: class("normal", "3"))) \, abs(class("normal", "א x")))$)); tag(132.0pt, 8.8pt, text(7.5pt, rgb("#000000"), "a title"))})], [#block(sticky: false, par([#("below");]))]))#set page(paper: "a4", margin: 16mm, numbering: "1", flipped: true)
#set text(font: "New Computer Modern", size: 9.5pt, ligatures: false)
#set par(leading: 0.55em, spacing: 0.75em)
#set block(spacing: 0.75em)
#show heading.where(level: 1): set text(size: 11.5pt)
#show heading.where(level: 2): set text(size: 10pt)
#show heading: set block(above: 1.1em, below: 0.7em)
#show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
#set table(stroke: none, inset: (x: 4.5pt, y: 2.8pt))
#set table.cell(breakable: false)
#let tag(x, y, body) = place(top + left, dx: x - 300pt, dy: y - 50pt, box(
  width: 600pt, height: 100pt, align(center + horizon, body)))
#let fitted(body) = layout(room => {
  let wide = measure(body).width
  if wide > room.width { scale(room.width / wide * 100%, reflow: true, body) } else { body }
})

#set document(title: "")
#set text(lang: "en")
#block(below: 1em, text(size: 15pt, weight: "bold", ""))
#block(width: 100%, breakable: false, sticky: false, align(center, text(size: 8.5pt, table(columns: 4, align: (left + horizon, right + horizon, left + horizon, center + horizon, ),
table.header(table.hline(stroke: 0.8pt), [#("a");], [#("b");], context box(width: measure([#("c");]).width, [#("c");]), context box(width: measure([#("d");]).width, [#("d");]), table.hline(stroke: 0.4pt)),
[#("triangle × parabola");], [#box($display(class("normal", "1000"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1001"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1002"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1003"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1004"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1005"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1006"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1007"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1008"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1009"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1010"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1011"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1012"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1013"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1014"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1015"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1016"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1017"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1018"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1019"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1020"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1021"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1022"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1023"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1024"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1025"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1026"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1027"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1028"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1029"))$);#sym.zws;#h(0.24em);#box($display(class("normal", +) #h(0.24em) class("normal", "1"))$);], context box(width: measure([#("several words several words several words several words several words ");]).width, [#("several words several words several words several words several words ");]), context box(width: measure([#("支点 é");]).width, [#("支点 é");]),
table.hline(stroke: 0.8pt)))))