"""The questions of a course on energy methods, put to one beam with an overhang."""

import mohr

model = mohr.Model(EI="EI").node("A", 0, 0).node("B", "l", 0).node("C", "3*l/2", 0)
model.member("AB", "A", "B").member("BC", "B", "C").support("A", "pin").support("B", "roller")
model.load(member="AB", qy="-q", case="dead")
span_only = model.solve()
solution = model.load(node="C", Fy="-P", case="live").solve()

print("elastic curve:", solution.find("uy(AB, x)").value)
print("rotation:", solution.find("phi(AB, x)").value)
print("largest deflection under q:", span_only.largest("uy", "AB"))
print("largest moment under q:", span_only.largest("M"))
print("strain energy:", solution.find("U()").value, "and work of the loads:", solution.work())
print(solution.find("U()").totals("member")["contribution"])
print(solution.find("-uy(C)").totals("case")["contribution"])
print(solution.castigliano("-uy(C)"))
print(solution.castigliano("phi(A)"))
print(solution.influence_coefficients(["uy(C)", "phi(A)", "uy(AB, l/2)"]))
print(solution.influence_line("M(AB, l/2)"))
print("the tip stays level for P =", solution.solve_for("P", "uy(C)", equals=0))
print(model.support("C", "roller").solve().least_work())
