//! The cheapest day for a house with solar panels and a battery. `page.js` calls [`plan`].

use std::cell::RefCell;

use inline_lp::{lp, Error, Rational};

/// What the house uses in each hour, in kW.
const LOAD: [f64; 24] = [
    0.5, 0.4, 0.4, 0.4, 0.4, 0.6, 1.2, 2.2, 1.8, 1.0, 0.8, 0.9, //
    1.3, 1.0, 0.8, 0.9, 1.4, 2.6, 3.8, 4.2, 3.0, 1.9, 1.1, 0.7,
];
/// What the panels give in each hour, as a share of their peak.
const SUN: [f64; 24] = [
    0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.05, 0.15, 0.35, 0.55, 0.75, 0.9, //
    0.95, 0.9, 0.75, 0.55, 0.35, 0.15, 0.05, 0.0, 0.0, 0.0, 0.0, 0.0,
];
/// What the grid pays, in cents per kWh.
const FEED_IN: f64 = 6.0;
/// The share of what goes into the battery that comes out again.
const EFFICIENCY: f64 = 0.9;

/// The sliders for the equipment, by their ids in the page.
const EQUIPMENT: [&str; 4] = ["capacity", "power", "panels", "grid"];

struct Day {
    is_short: bool,
    /// The size of each piece of equipment.
    sizes: Vec<f64>,
    json: String,
}

/// The cheapest plan among those that come closest to the load. One piece of equipment may be
/// `enlarged`, and is then as small as that allows.
fn closest(sizes: [f64; 4], evening_price: f64, enlarged: Option<usize>) -> Result<Day, Error> {
    let price: [f64; 24] = std::array::from_fn(|hour| match hour {
        0..6 => 14.0,
        17..22 => evening_price,
        _ => 26.0,
    });
    let most = |piece: usize| if enlarged == Some(piece) { f64::INFINITY } else { sizes[piece] };
    let s = lp! {
        var size[piece in 0..4] in sizes[piece]..=most(piece);
        let capacity = size[0];
        let power = size[1];
        let panels = size[2];
        let grid = size[3];
        var buy[t in 0..24], sell[t in 0..24], charge[t in 0..24], draw[t in 0..24];
        var stored[t in 0..24], solar[t in 0..24];

        minimize capacity + power + panels + grid;
        then minimize cents: sum(price[t] * buy[t] - FEED_IN * sell[t] for t in 0..24);
        // Spare sunshine is free, so without this a plan may waste it by charging and drawing at once.
        then minimize sum(charge[t] for t in 0..24);
        subject to
            soft house[t in 0..24]: solar[t] + buy[t] - sell[t] + draw[t] - charge[t] == LOAD[t];
            // The day ends as it began.
            battery[t in 0..24]: stored[t] == stored[(t + 23) % 24] + EFFICIENCY * charge[t] - draw[t];
            for t in 0..24 {
                buy[t] <= grid;
                sell[t] <= grid;
                charge[t] <= power;
                draw[t] <= power;
                stored[t] <= capacity;
                solar[t] <= SUN[t] * panels;
            }
    }
    .solve()?;
    let short: Vec<f64> = s.house.values().map(|hour| hour.miss().to_f64()).collect();
    // `Debug` prints finite floats, lists and plain ASCII text as JSON does.
    let json = format!(
        r#""cents": {}, "feedIn": {FEED_IN}, "efficiency": {EFFICIENCY}, "price": {price:?},
           "load": {LOAD:?}, "short": {short:?}, "solar": {:?}, "buy": {:?}, "sell": {:?},
           "charge": {:?}, "draw": {:?}, "stored": {:?}"#,
        s.cents.to_f64(),
        floats(s.solar.values()),
        floats(s.buy.values()),
        floats(s.sell.values()),
        floats(s.charge.values()),
        floats(s.draw.values()),
        floats(s.stored.values()),
    );
    Ok(Day { is_short: s.total_miss() > 0, sizes: floats(s.size.values()), json })
}

/// The plan as JSON. If it falls short, `enough` has each size that would mend that by itself.
fn reply(sizes: [f64; 4], evening_price: f64) -> Result<String, Error> {
    let (day, mut enough) = (closest(sizes, evening_price, None)?, Vec::new());
    if day.is_short {
        for (piece, name) in EQUIPMENT.iter().enumerate() {
            let mended = closest(sizes, evening_price, Some(piece))?;
            if !mended.is_short {
                enough.push(format!("{name:?}: {}", mended.sizes[piece]));
            }
        }
    }
    Ok(format!(r#"{{{}, "enough": {{{}}}}}"#, day.json, enough.join(", ")))
}

fn floats<'a>(values: impl Iterator<Item = &'a Rational>) -> Vec<f64> {
    values.map(Rational::to_f64).collect()
}

thread_local! {
    /// Keeps the last reply alive while JavaScript reads it.
    static REPLY: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Gives the address of the reply, which ends with a zero byte and lasts until the next call.
#[no_mangle]
pub extern "C" fn plan(capacity: f64, power: f64, panels: f64, grid: f64, price: f64) -> *const u8 {
    let json = reply([capacity, power, panels, grid], price)
        .unwrap_or_else(|error| format!(r#"{{"error": {:?}}}"#, error.to_string()));
    REPLY.set(json + "\0");
    REPLY.with_borrow(|reply| reply.as_ptr())
}
