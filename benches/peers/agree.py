"""Compares Soffit with structuralcodes and concreteproperties, and prints a Markdown table."""

import itertools
import json
import math
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import concreteproperties.stress_strain_profile as profile
from concreteproperties import Concrete, ConcreteSection, SteelBar, add_bar
from sectionproperties.pre.library import rectangular_section
from structuralcodes.codes import ec2_2004 as ec2
from structuralcodes.codes import mc2010

Pairs = Iterator[tuple[float, float]]
LIFE = 50 * 365.25


def soffit(command: str, file: dict[str, Any]) -> Any:
    arguments = [sys.argv[1], command, "-", "--json"]
    text = json.dumps({"version": 1, "steel": {"fy": 500}, **file})
    return json.loads(subprocess.run(arguments, input=text, capture_output=True, text=True, check=False).stdout)


def named(figures: list[dict[str, Any]], start: str) -> float:
    return float(next(figure["value"] for figure in figures if figure["name"].startswith(start)))


def strip(h: float, fck: float, bar: float, spacing: float, **long_term: Any) -> Any:
    """The checks on a simple span, loaded to about 260 MPa in its bars."""
    moment = 260 * math.pi * bar**2 / 4 / spacing * 0.9 * (h - 30 - bar / 2)
    walls = [{"type": "line", "from": [x, 0], "to": [x, 1000], "kind": "simple"} for x in (0, 4000)]
    return soffit(
        "check",
        {
            "slab": {"outline": [[0, 0], [4000, 0], [4000, 1000], [0, 1000]], "thickness": h},
            "concrete": {"fc": fck, "poisson": 0},
            "rebar": [{"face": "bottom", "direction": "x", "diameter": bar, "spacing": spacing, "cover": 30}],
            "supports": walls,
            "loads": [{"type": "area", "value": moment / 2000}],
            "self_weight": False,
            "long_term": long_term,
        },
    )


def time_effects() -> Iterator[tuple[tuple[float, float], tuple[float, float]]]:
    for h, fck, rh, cement, t0 in itertools.product((120, 250, 600), (20, 35, 70), (40, 80), "SNR", (3, 28)):
        settings = strip(h, fck, 12, 150, humidity=rh, cement=cement, age_at_loading=t0)["settings"]
        fcm = fck + 8
        phi_rh = ec2.phi_RH(h, fcm, rh, ec2.alpha_1(fcm), ec2.alpha_2(fcm))
        phi_0 = ec2.phi_0(phi_rh, ec2.beta_fcm(fcm), ec2.beta_t0(ec2.t0_adj(t0, ec2.alpha_cement(cement))))
        creep = ec2.phi(phi_0, ec2.beta_c(t0, LIFE, ec2.beta_H(h, fcm, rh, ec2.alpha_3(fcm))))
        basic = ec2.eps_cd_0(ec2.alpha_ds1(cement), ec2.alpha_ds2(cement), fcm, ec2.beta_RH(rh))
        drying = ec2.eps_cd(ec2.beta_ds(LIFE, t0, h), ec2.k_h(h), basic)
        shrinkage = ec2.eps_cs(drying, ec2.eps_ca(ec2.beta_as(LIFE), ec2.eps_ca_inf(fck)))
        yield (named(settings, "Creep"), float(creep)), (named(settings, "Shrinkage"), float(shrinkage))


def crack_widths() -> Pairs:
    for h, fck, bar, spacing in itertools.product((150, 250), (25, 45), (16, 20, 25), (100, 175, 250)):
        row = next(c for c in strip(h, fck, bar, spacing)["checks"] if c["id"] == "crack_width_bottom")
        if not row["working"]:  # The lightest bars' load does not crack the thick slab.
            continue
        stress, x = named(row["working"], "Steel stress"), named(row["working"], "Neutral axis")
        rho = math.pi * bar**2 / 4 / spacing / ec2.hc_eff(h, h - 30 - bar / 2, x)
        strain = ec2.eps_sm_eps_cm(stress, 2e5 / ec2.Ecm(fck + 8), rho, 0.4, ec2.fctm(fck), 2e5)
        is_close = spacing <= ec2.w_spacing(30, bar)
        reach = ec2.sr_max_close(30, bar, rho, 0.8, 0.5) if is_close else ec2.sr_max_far(h, x)
        yield row["value"], ec2.wk(reach, strain)


def model_code_punching() -> Pairs:
    """The peer's resistance at Soffit's capacity, which should be that capacity."""
    for d, rho, side, dg in itertools.product((150, 300), (0.008, 0.015), (250, 400), (8, 16, 32)):
        connection = {"thickness": d + 40, "d": d, "rho": rho, "size": side, "rs": 1600}
        found = soffit("punch", {"concrete": {"fc": 30, "aggregate": dg}, "connection": connection})
        shear, fyd = 1e3 * found["capacities"]["mc2010-2"], 500 / 1.15
        m_rd = rho * fyd * d * d * (1 - rho * fyd / 40)
        m_ed = mc2010.m_ed(shear, 0, 2400, True, False, False, False)
        psi = mc2010.psi_punching_level_two(1600, fyd, d, 2e5, m_ed, m_rd)
        k_psi = mc2010.k_psi(mc2010.k_dg(dg), d, psi)
        yield shear, mc2010.v_rdc_punching(k_psi, 4 * side + math.pi * d, d, 30, 1.5)


def moment_curvature() -> Pairs:
    law = profile.ConcreteServiceProfile([-0.01, 0, 0.001, 0.0035, 0.01], [0, 0, 30, 30, 30], 0.0035)
    block = profile.RectangularStressBlock(30, 1, 0.8, 0.0035)
    concrete = Concrete("C30", 0, law, "grey", block, 0)
    steel = SteelBar("B500", 0, profile.SteelElasticPlastic(500, 2e5, 0.05), "black")
    for area, axial in ((1000, 0), (2500, 0), (1000, 1000)):
        bars = [{"area": area, "depth": 260}, {"area": 400, "depth": 40}]
        shape = rectangular_section(d=300, b=1000, material=concrete)
        for row, x in itertools.product(bars, (125, 375, 625, 875)):
            shape = add_bar(shape, row["area"] / 4, steel, x, 300 - row["depth"], n=8)
        section = ConcreteSection(shape, moment_centroid=(500, 150))
        peer = section.moment_curvature_analysis(n=1e3 * axial, kappa_inc=1e-6, progress_bar=False)
        own = {"concrete": {"fc": 30, "Ec": 30000}, "section": {"depth": 300, "bars": bars, "axial": axial}}
        rows = soffit("section", own)["moment_curvature"]
        for kappa, moment in zip(peer.kappa[1:-1], peer.m_xy[1:-1], strict=True):
            a, b = next(pair for pair in itertools.pairwise(rows) if pair[1]["curvature"] >= 1e6 * kappa)
            share = (1e6 * kappa - a["curvature"]) / (b["curvature"] - a["curvature"])
            yield a["moment"] + share * (b["moment"] - a["moment"]), moment / 1e6


def main() -> None:
    creep, shrinkage = zip(*time_effects(), strict=True)
    print("| Quantity | Peer | Cases | Worst difference |\n|---|---|---|---|")
    for name, peer, pairs in (
        ("Creep coefficient", "structuralcodes", list(creep)),
        ("Shrinkage strain", "structuralcodes", list(shrinkage)),
        ("Crack width, from the same steel stress", "structuralcodes", list(crack_widths())),
        ("Model Code punching, level II", "structuralcodes", list(model_code_punching())),
        ("Moment at a curvature", "concreteproperties", list(moment_curvature())),
    ):
        worst = max((own / other - 1 for own, other in pairs), key=abs)
        print(f"| {name} | {peer} | {len(pairs)} | {100 * worst:+.2f} %{' **miss**' if abs(worst) > 0.01 else ''} |")


main()
