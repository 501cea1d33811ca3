// Numbers as the article prints them.

#let fixed(x, places) = {
  let digits = str(int(calc.round(calc.abs(x) * calc.pow(10, places))))
  digits = "0" * calc.max(places + 1 - digits.len(), 0) + digits
  let point = digits.len() - places
  if x < 0 { "−" }
  digits.slice(0, point)
  if places > 0 { "." + digits.slice(point) }
}

// To significant digits, with a power of ten below 0.001.
#let rounded(x, digits: 3) = {
  if x == 0 { return "0" }
  let exponent = calc.floor(calc.log(calc.abs(x)))
  let mantissa = calc.round(x / calc.pow(10.0, exponent), digits: digits - 1)
  if calc.abs(mantissa) >= 10 { (mantissa, exponent) = (mantissa / 10, exponent + 1) }
  if exponent >= -3 { return fixed(x, calc.max(digits - 1 - exponent, 0)) }
  box(if mantissa == 1 { $10^#exponent$ } else { $#fixed(mantissa, digits - 1) times 10^#exponent$ })
}

#let percent(x, digits: 2) = [#rounded(100 * x, digits: digits)%]

// 10000 as 10,000.
#let grouped(n) = str(n).rev().clusters().chunks(3).map(array.join).join(",").rev()
