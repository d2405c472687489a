//! A zone graph as a drawing, with the values on entering each zone where there is a strategy.

use super::dot;
use crate::game::{NOBODY, StateId};
use crate::number::exact_text;
use crate::solve::Goal;
use crate::sorting::StableSort;
use crate::zones::{Spacing, ZoneGraph, ZoneStrategy};

/// Of one zone.
const MAX_EDGES: usize = 24;
const MAX_OUTCOMES: usize = 8;

pub fn draw(graph: &ZoneGraph, strategy: Option<&ZoneStrategy>, shown: &[StateId]) -> String {
    let mut body = String::new();
    for &node in shown {
        body += &zone(graph, strategy, node);
        body += &edges(graph, node, shown);
    }
    dot::graph("game", &body)
}

fn zone(graph: &ZoneGraph, strategy: Option<&ZoneStrategy>, id: StateId) -> String {
    let (node, locations) = (&graph.nodes[id], &graph.locations);
    let goal = strategy.and_then(|strategy| strategy.goals.at(graph.values(id)).ok());
    let value = match goal {
        Some(Goal::Open) => strategy.and_then(|strategy| value_range(strategy, id)),
        Some(decided) => Some(u8::from(decided == Goal::One).to_string()),
        None => None,
    };
    let mut lines = dot::wrapped(&locations.location_text(node.location), ", ");
    lines.extend(dot::wrapped(&locations.zone_text(&node.zone, &locations.everything(), Spacing::Tight), ", "));
    lines.extend(value.map(|value| format!("value {value}")));
    let name = format!("s{}", id.0);
    let fill = dot::fill(Some(graph.game.owner(id)).filter(|&owner| owner != NOBODY));
    let border = if goal.is_some_and(|goal| goal != Goal::Open) { ", peripheries=2" } else { "" };
    let start = if id == StateId(0) { dot::start(&name) } else { String::new() };
    format!("  {name} [id=\"{name}\", label={}, fillcolor=\"{fill}\"{border}];\n{start}", dot::quoted(lines))
}

/// The least and the greatest value with which a play can enter a zone.
fn value_range(strategy: &ZoneStrategy, id: StateId) -> Option<String> {
    let node = &strategy.graph.nodes[id];
    let rules = strategy.rules[node.location].iter().zip(&strategy.values[node.location]);
    let mut values: Vec<_> = rules.filter(|(rule, _)| rule.from.meets(&node.entry)).map(|(_, value)| value).collect();
    values.stable_sort_by(|one, other| one.lower.total_cmp(&other.lower));
    let (least, greatest) = (values.first()?.proved_digits(), values.last()?.proved_digits());
    Some(if least == greatest { least } else { format!("{least} to {greatest}") })
}

fn edges(graph: &ZoneGraph, node: StateId, shown: &[StateId]) -> String {
    let (locations, elsewhere) = (&graph.locations, format!("more{}", node.0));
    let mut text = String::new();
    let mut leaves = false;
    for (index, (edge, choice)) in graph.edges(node).take(MAX_EDGES).enumerate() {
        let name = locations.action_text(graph.nodes[node].location, edge.action);
        let mut label = vec![name.split(" (").next().unwrap_or_default().to_owned()];
        if let Some(enabling) = graph.enabling(node, edge) {
            label.extend(dot::wrapped(&locations.zone_text(&enabling, &graph.nodes[node].zone, Spacing::Tight), ", "));
        }
        let mut outcomes = Vec::new();
        for (target, chance) in
            graph.game.targets(choice).iter().zip(graph.game.probabilities(choice)).take(MAX_OUTCOMES)
        {
            leaves |= !shown.contains(target);
            let target = if shown.contains(target) { format!("s{}", target.0) } else { elsewhere.clone() };
            let lines = if chance.is_one() { Vec::new() } else { vec![exact_text(chance)] };
            outcomes.push(dot::Outcome { target, lines });
        }
        text += &dot::branching(&format!("s{}", node.0), &format!("p{}_{index}", node.0), label, outcomes, "");
    }
    if leaves {
        text += &format!("  {elsewhere} [label=\"...\", shape=plaintext, style=\"\"];\n");
    }
    text
}
