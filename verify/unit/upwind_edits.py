"""Edits of upwind.f90 --viscous for the rows of solvers.py: other right schemes, and faults."""
VISCOUS = "upwind.f90 --viscous"
LAW = "--transport power --viscosity 1.4e-5 --conductivity 0.015"

_HEUN = """stage = state + dt * rate_of(state)
        state = (state + stage + dt * rate_of(stage)) / 2"""
_GAS = "    ! A primitive state q"
_NARROW = "mean_grad(:, d) = (q(:, i) - q(:, last)) / gaps(i, d)"
_AT_WALL = "f = viscous_flux(wall, grad, d)"
_IMAGE = "image(1 + d) = -q(1 + d)"
_ISOTHERMAL = "if (temperature(side, d) > 0) wall(5)"
_WORK = "-dot_product(stress, q(2:4))"

# ---- Right. As it stands, the example has weak walls and a narrow Laplacian. ----

# The derivative of a derivative, for periodic boxes.
WIDE_LAPLACIAN = {_NARROW: ""}

# For --placement centres: a wall is an edge like any other, with a ghost cell behind it.
GHOST_CELLS = {
    "low(:, 1), 1, d)\n            flux(:, n + 1) = wall_flux(high(:, n), 2, d)":
    "q(:, 1), 1, d)\nflux(:, n + 1) = wall_flux(q(:, n), 2, d)",
    _AT_WALL: """block
        real(dp) :: ghost(5)
        ghost = 2 * wall - q
        ghost(5) = wall(5)**2 / q(5)
        grad(:, d) = (q - ghost) / (2 * offset)
        f = viscous_flux((q + ghost) / 2, grad, d)
        end block"""}

# For --placement nodes: the nodes on a wall are set to it in every stage.
STRONG_WALLS = {
    _HEUN: """state = at_walls(state)
        stage = at_walls(state + dt * rate_of(state))
        state = at_walls((state + stage + dt * rate_of(stage)) / 2)""",
    _GAS: """function at_walls(c) result(set)
        real(dp), intent(in) :: c(:, :)
        real(dp), allocatable :: set(:, :)
        integer, allocatable :: at(:)
        real(dp) :: q(5)
        integer :: d, line, side, i
        set = c
        do d = 1, dims
            if (kind(1, d) /= 'wall' .and. kind(1, d) /= 'slip') cycle
            do line = 1, size(c, 2) / cells(d)
                at = cells_of(line, d)
                do side = 1, 2
                    i = at(merge(1, cells(d), side == 1))
                    q = primitive(set(:, i))
                    q(1 + d) = 0
                    if (kind(side, d) == 'wall') q(2:4) = velocity(:, side, d)
                    set(2:4, i) = q(1) * q(2:4)
                    if (kind(side, d) == 'wall' .and. temperature(side, d) > 0) &
                        set(:, i) = conserved([q(1:4), temperature(side, d)])
                end do
            end do
        end do
    end function
""" + _GAS}

# ---- Faulty ----

HIGH_CONDUCTIVITY = {"0.015_dp * growth": "0.0153_dp * growth"}
WRONG_EXPONENT = {"**0.7_dp": "**0.76_dp"}
NO_VISCOUS_WORK = {_WORK: "0"}
NO_DIVERGENCE = {"2 * mu * divergence / 3": "0"}
NO_TRANSPOSE = {"+ grad(1 + d, :))": "+ merge(grad(1 + d, :), 0.0_dp, [1, 2, 3] == d))"}
NO_CROSS_TERMS = {"mean_grad = (grad(:, :, last) + grad(:, :, i)) / 2": "mean_grad = 0"}
VISCOSITY_OF_ONE_SIDE = {"mean = (q(:, last) + q(:, i)) / 2":
                         "mean = (q(:, last) + q(:, i)) / 2; mean(5) = q(5, i)"}

LOW_Y_ADIABATIC = {_ISOTHERMAL:
                   "if (temperature(side, d) > 0 .and. (side /= 1 .or. d /= 2)) wall(5)"}
WALL_AT_REST = {"wall(2:4) = velocity(:, side, d)": "wall(2:4) = 0"}
WALL_DOES_NO_WORK = {_AT_WALL: _AT_WALL + "; f(5) = f(5) - dot_product(f(2:4), wall(2:4))"}
WALL_A_CELL_AWAY = {"(q - wall) / offset": "(q - wall) / (2 * offset)"}
ADIABATIC_WALL_CONDUCTS = {"wall = q\n": "wall = q; wall(5) = 0.999_dp * q(5)\n"}
POROUS_WALL = {_IMAGE: "image(1 + d) = -0.999_dp * q(1 + d)"}
SLIP_WALL_DRAGS = {_IMAGE: "image(2:4) = -q(2:4)"}
OPEN_FACE_REFLECTS = {"face(1) = face(1) + sound": "sound = far(6) - p\nface(1) = face(1) + sound"}
OPEN_FACE_IGNORES_OUTSIDE = {"f = euler_flux(face, d)": "f = euler_flux(q, d)"}
EVEN_WIDTHS = {"width = edges(i + 1, d) - edges(i, d)": "width = length(d) / cells(d)"}
EVEN_GAPS = {_NARROW: "mean_grad(:, d) = (q(:, i) - q(:, last)) * cells(d) / length(d)"}
