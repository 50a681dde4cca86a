! A solver for `ecflux-verify solver`: finite volumes with limited slopes, Rusanov's flux, Heun's
! method, and a van der Waals gas with a zero of energy of its own. It takes walls, open faces and
! stretched grids, with either placement of the nodes. --viscous adds the viscous and heat terms.
!
!     gfortran -O2 upwind.f90 -o upwind
!     ecflux-verify solver --fluid upwind-gas.ini --eos vdw --order 2 --averages \
!         --claims shocks -- ./upwind
!     ecflux-verify solver --fluid upwind-gas.ini --eos vdw --order 2 \
!         --transport power --viscosity 1.4e-5 --conductivity 0.015 \
!         --claims shocks,slip-walls,walls,open,stretched -- ./upwind --viscous
program upwind
    use, intrinsic :: iso_fortran_env, only: dp => real64
    implicit none

    real(dp), parameter :: R = 8.31446261815324_dp / 0.044_dp, cv = 3.5_dp * R
    real(dp), parameter :: Tc = 304, pc = 7.4e6_dp, e_zero = -cv * Tc
    real(dp), parameter :: a = 27 * (R * Tc)**2 / (64 * pc), b = R * Tc / (8 * pc)

    integer :: dims, cells(3), steps
    real(dp) :: origin(3), length(3), dt
    namelist /job/ dims, cells, origin, length, dt, steps

    ! A face is (side, direction), with side 1 the low one. Cell i lies between edges i and i + 1.
    character(8) :: task, placement = 'centres', kind(2, 3) = 'periodic'
    real(dp) :: velocity(3, 2, 3), temperature(2, 3), outside(7, 2, 3)
    real(dp), allocatable :: nodes(:, :), edges(:, :)
    namelist /mesh/ task, placement, kind, velocity, temperature, outside, nodes, edges

    character(4096) :: option, folder
    logical :: viscous
    integer :: step
    real(dp), allocatable :: gaps(:, :) ! between the nodes on either side of each edge
    real(dp), allocatable :: state(:, :), stage(:, :) ! rho, rho u, rho E in each cell, x fastest

    call get_command_argument(1, option)
    call get_command_argument(command_argument_count(), folder)
    viscous = option == '--viscous'
    call read_grid()
    call read_state()
    do step = 1, steps
        stage = state + dt * rate_of(state)
        state = (state + stage + dt * rate_of(stage)) / 2
    end do
    call write_result()

contains

    ! ---- The gas --------------------------------------------------------------------------------

    ! A primitive state q is rho, u, v, w and T.
    pure function conserved(q)
        real(dp), intent(in) :: q(5)
        real(dp) :: conserved(5)
        conserved = q(1) * [1.0_dp, q(2:4), e_zero + cv * q(5) - a * q(1) + sum(q(2:4)**2) / 2]
    end function

    pure function primitive(c) result(q)
        real(dp), intent(in) :: c(5)
        real(dp) :: q(5)
        q(1:4) = [c(1), c(2:4) / c(1)]
        q(5) = (c(5) / c(1) - sum(q(2:4)**2) / 2 - e_zero + a * c(1)) / cv
    end function

    pure real(dp) function pressure(q)
        real(dp), intent(in) :: q(5)
        pressure = q(1) * R * q(5) / (1 - b * q(1)) - a * q(1)**2
    end function

    pure real(dp) function sound_speed(q)
        real(dp), intent(in) :: q(5)
        sound_speed = sqrt((1 + R / cv) * R * q(5) / (1 - b * q(1))**2 - 2 * a * q(1))
    end function

    pure subroutine transport(T, mu, kappa)
        real(dp), intent(in) :: T
        real(dp), intent(out) :: mu, kappa
        real(dp) :: growth
        growth = (T / 273.15_dp)**0.7_dp
        mu = 1.4e-5_dp * growth
        kappa = 0.015_dp * growth
    end subroutine

    ! ---- Fluxes along direction d ---------------------------------------------------------------

    pure function euler_flux(q, d) result(f)
        real(dp), intent(in) :: q(5)
        integer, intent(in) :: d
        real(dp) :: f(5), p
        p = pressure(q)
        f = conserved(q) * q(1 + d)
        f(1 + d) = f(1 + d) + p
        f(5) = f(5) + p * q(1 + d)
    end function

    pure real(dp) function wave_speed(q, d)
        real(dp), intent(in) :: q(5)
        integer, intent(in) :: d
        wave_speed = abs(q(1 + d)) + sound_speed(q)
    end function

    pure function face_flux(left, right, d) result(f)
        real(dp), intent(in) :: left(5), right(5)
        integer, intent(in) :: d
        real(dp) :: f(5), speed
        speed = max(wave_speed(left, d), wave_speed(right, d))
        f = (euler_flux(left, d) + euler_flux(right, d)) / 2
        f = f - speed / 2 * (conserved(right) - conserved(left))
    end function

    ! grad(:, j) is the derivative of q along direction j.
    pure function viscous_flux(q, grad, d) result(f)
        real(dp), intent(in) :: q(5), grad(5, 3)
        integer, intent(in) :: d
        real(dp) :: f(5), mu, kappa, stress(3), divergence
        call transport(q(5), mu, kappa)
        divergence = grad(2, 1) + grad(3, 2) + grad(4, 3)
        stress = mu * (grad(2:4, d) + grad(1 + d, :))
        stress(d) = stress(d) - 2 * mu * divergence / 3
        f(1) = 0
        f(2:4) = -stress
        f(5) = -dot_product(stress, q(2:4)) - kappa * grad(5, d)
    end function

    ! ---- Faces of the box. Each acts through its flux alone: no node's state is set. ------------

    ! The flux between q and its mirror image: a pressure, and no mass or energy.
    pure function wall_flux(q, side, d) result(f)
        real(dp), intent(in) :: q(5)
        integer, intent(in) :: side, d
        real(dp) :: f(5), image(5)
        image = q
        image(1 + d) = -q(1 + d)
        f = face_flux(merge(image, q, side == 1), merge(q, image, side == 1), d)
    end function

    ! The waves that leave come from q, and those that enter from the state outside.
    pure function open_flux(q, side, d) result(f)
        real(dp), intent(in) :: q(5)
        integer, intent(in) :: side, d
        real(dp) :: f(5), far(7), face(5), inward, c, p, sound
        far = outside(:, side, d)
        inward = merge(1, -1, side == 1)
        c = sound_speed(q)
        p = pressure(q)
        face = q
        if (inward * q(1 + d) > 0) then ! entropy and shear enter with the flow
            face(1:4) = [far(1) - (far(6) - p) / c**2, far(2:4)]
            face(1 + d) = q(1 + d)
        end if
        sound = (far(6) - p + inward * q(1) * c * (far(1 + d) - q(1 + d))) / 2 ! its jump of p
        face(1) = face(1) + sound / c**2
        face(1 + d) = face(1 + d) + inward * sound / (q(1) * c)
        face(5) = (p + sound + a * face(1)**2) * (1 - b * face(1)) / (face(1) * R)
        f = euler_flux(face, d)
    end function

    ! In these two, q is at the nearest node off the wall, whose coordinate is greater by `offset`.
    pure function no_slip_flux(q, offset, side, d) result(f)
        real(dp), intent(in) :: q(5), offset
        integer, intent(in) :: side, d
        real(dp) :: f(5), wall(5), grad(5, 3)
        wall = q
        wall(2:4) = velocity(:, side, d)
        if (temperature(side, d) > 0) wall(5) = temperature(side, d) ! else it is adiabatic
        grad = 0
        grad(:, d) = (q - wall) / offset
        f = viscous_flux(wall, grad, d)
    end function

    pure function slip_flux(q, inner_grad, offset, d) result(f)
        real(dp), intent(in) :: q(5), inner_grad(5, 3), offset
        integer, intent(in) :: d
        real(dp) :: f(5), whole(5), grad(5, 3)
        grad = inner_grad
        grad(1 + d, d) = q(1 + d) / offset
        whole = viscous_flux(q, grad, d)
        f = 0
        f(1 + d) = whole(1 + d) ! the normal stress, and no shear or heat
    end function

    ! ---- One line of cells along direction d ----------------------------------------------------

    ! Van Leer's monotonized central limiter.
    elemental real(dp) function slope(before, after)
        real(dp), intent(in) :: before, after
        slope = sign(min(2 * abs(before), 2 * abs(after), abs(before + after) / 2), after)
        if (before * after <= 0) slope = 0
    end function

    ! The derivative of q at each edge. At a face it is that of the next edge.
    pure function differences(q, d) result(across)
        real(dp), intent(in) :: q(:, :)
        integer, intent(in) :: d
        real(dp) :: across(5, cells(d) + 1)
        integer :: i, n
        n = cells(d)
        do i = 2, n
            across(:, i) = (q(:, i) - q(:, i - 1)) / gaps(i, d)
        end do
        if (kind(1, d) == 'periodic') then
            across(:, 1) = (q(:, 1) - q(:, n)) / gaps(1, d)
            across(:, n + 1) = across(:, 1)
        else
            across(:, 1) = across(:, 2)
            across(:, n + 1) = across(:, n)
        end if
    end function

    ! The convective flux through each edge.
    pure function convection(q, d) result(flux)
        real(dp), intent(in) :: q(:, :)
        integer, intent(in) :: d
        real(dp) :: flux(5, cells(d) + 1), across(5, cells(d) + 1), limited(5)
        real(dp), dimension(5, cells(d)) :: low, high ! the states at the two edges of each cell
        integer :: i, n
        n = cells(d)
        across = differences(q, d)
        do i = 1, n
            limited = slope(across(:, i), across(:, i + 1))
            ! The one-sided slope beside a face could take rho or T below zero at a shock.
            if ((i == 1 .or. i == n) .and. kind(1, d) /= 'periodic') then
                if (any(abs(limited([1, 5])) * gaps(i, d) > q([1, 5], i))) limited = 0
            end if
            low(:, i) = q(:, i) + limited * (edges(i, d) - nodes(i, d))
            high(:, i) = q(:, i) + limited * (edges(i + 1, d) - nodes(i, d))
        end do
        do i = 2, n
            flux(:, i) = face_flux(high(:, i - 1), low(:, i), d)
        end do
        select case (kind(1, d))
        case ('periodic')
            flux(:, 1) = face_flux(high(:, n), low(:, 1), d)
            flux(:, n + 1) = flux(:, 1)
        case ('open')
            flux(:, 1) = open_flux(low(:, 1), 1, d)
            flux(:, n + 1) = open_flux(high(:, n), 2, d)
        case default
            flux(:, 1) = wall_flux(low(:, 1), 1, d)
            flux(:, n + 1) = wall_flux(high(:, n), 2, d)
        end select
    end function

    ! The viscous flux through each edge. None crosses an open face.
    pure function diffusion(q, grad, d) result(flux)
        real(dp), intent(in) :: q(:, :), grad(:, :, :)
        integer, intent(in) :: d
        real(dp) :: flux(5, cells(d) + 1), mean(5), mean_grad(5, 3), offset
        integer :: i, n, last, side, edge
        n = cells(d)
        flux = 0
        do i = merge(1, 2, kind(1, d) == 'periodic'), n
            last = merge(n, i - 1, i == 1)
            mean = (q(:, last) + q(:, i)) / 2
            mean_grad = (grad(:, :, last) + grad(:, :, i)) / 2
            mean_grad(:, d) = (q(:, i) - q(:, last)) / gaps(i, d) ! to damp the shortest wave
            flux(:, i) = viscous_flux(mean, mean_grad, d)
        end do
        if (kind(1, d) == 'periodic') flux(:, n + 1) = flux(:, 1)
        do side = 1, 2
            edge = merge(1, n + 1, side == 1)
            i = merge(1, n, side == 1)
            if (placement == 'nodes') i = merge(2, n - 1, side == 1)
            offset = nodes(i, d) - edges(edge, d)
            select case (kind(side, d))
            case ('wall')
                flux(:, edge) = no_slip_flux(q(:, i), offset, side, d)
            case ('slip')
                flux(:, edge) = slip_flux(q(:, i), grad(:, :, i), offset, d)
            end select
        end do
    end function

    ! ---- The whole grid -------------------------------------------------------------------------

    ! The cells of line number `line` along direction d.
    pure function cells_of(line, d) result(at)
        integer, intent(in) :: line, d
        integer :: at(cells(d)), stride, first, i
        stride = product(cells(:d - 1))
        first = 1 + modulo(line - 1, stride) + (line - 1) / stride * stride * cells(d)
        at = [(first + i * stride, i=0, cells(d) - 1)]
    end function

    pure function gradients(q) result(grad)
        real(dp), intent(in) :: q(:, :)
        real(dp), allocatable :: grad(:, :, :), across(:, :)
        integer :: d, line
        allocate (grad(5, 3, size(q, 2)), source=0.0_dp)
        do d = 1, dims
            do line = 1, size(q, 2) / cells(d)
                across = differences(q(:, cells_of(line, d)), d)
                grad(:, d, cells_of(line, d)) = (across(:, :cells(d)) + across(:, 2:)) / 2
            end do
        end do
    end function

    pure function rate_of(c) result(rate)
        real(dp), intent(in) :: c(:, :)
        real(dp), allocatable :: rate(:, :), q(:, :), grad(:, :, :), flux(:, :)
        integer, allocatable :: at(:)
        integer :: d, line, i
        real(dp) :: width
        allocate (rate, q, mold=c)
        do i = 1, size(c, 2)
            q(:, i) = primitive(c(:, i))
        end do
        if (viscous) grad = gradients(q)
        rate = 0
        do d = 1, dims
            do line = 1, size(c, 2) / cells(d)
                at = cells_of(line, d)
                flux = convection(q(:, at), d)
                if (viscous) flux = flux + diffusion(q(:, at), grad(:, :, at), d)
                do i = 1, cells(d)
                    width = edges(i + 1, d) - edges(i, d)
                    rate(:, at(i)) = rate(:, at(i)) + (flux(:, i) - flux(:, i + 1)) / width
                end do
            end do
        end do
    end function

    ! ---- The job --------------------------------------------------------------------------------

    ! With no mesh.nml the grid is periodic and even.
    subroutine read_grid()
        integer :: file, d, i, n
        logical :: has_mesh
        open (newunit=file, file=trim(folder)//'/job.nml', action='read')
        read (file, nml=job)
        close (file)
        n = maxval(cells)
        allocate (nodes(n, 3), edges(n + 1, 3), gaps(n, 3))
        do d = 1, 3
            nodes(:, d) = [(i, i=0, n - 1)] * length(d) / cells(d)
            edges(:, d) = [(i - 0.5_dp, i=0, n)] * length(d) / cells(d)
        end do
        inquire (file=trim(folder)//'/mesh.nml', exist=has_mesh)
        if (has_mesh) then
            open (newunit=file, file=trim(folder)//'/mesh.nml', action='read')
            read (file, nml=mesh)
            close (file)
        end if
        do d = 1, 3
            n = cells(d)
            gaps(1, d) = nodes(1, d) + length(d) - nodes(n, d)
            gaps(2:n, d) = nodes(2:n, d) - nodes(:n - 1, d)
            if (kind(1, d) /= 'periodic') gaps(1, d) = gaps(2, d)
        end do
    end subroutine

    subroutine read_state()
        integer :: file, i
        real(dp) :: x(3), q(5)
        allocate (state(5, product(cells)))
        open (newunit=file, file=trim(folder)//'/initial.csv', action='read')
        read (file, *)
        do i = 1, size(state, 2)
            read (file, *) x, q
            state(:, i) = conserved(q)
        end do
        close (file)
    end subroutine

    subroutine write_result()
        integer :: file, i
        real(dp) :: q(5)
        open (newunit=file, file=trim(folder)//'/final.csv', action='write')
        write (file, '(a)') 'rho u v w e'
        do i = 1, size(state, 2)
            q = primitive(state(:, i))
            write (file, '(5es25.16e3)') q(1:4), e_zero + cv * q(5) - a * q(1)
        end do
        close (file)
    end subroutine

end program
