! A solver for `ecflux-verify solver`: finite volumes with limited slopes, Rusanov's flux, Heun's
! method, and a van der Waals gas with a zero of energy of its own.
!
!     gfortran -O2 upwind.f90 -o upwind
!     ecflux-verify solver --fluid upwind-gas.ini --eos vdw --order 2 --averages \
!         --claims shocks -- ./upwind
program upwind
    use, intrinsic :: iso_fortran_env, only: dp => real64
    implicit none

    real(dp), parameter :: R = 8.31446261815324_dp / 0.044_dp, cv = 3.5_dp * R
    real(dp), parameter :: Tc = 304, pc = 7.4e6_dp, e_zero = -cv * Tc
    real(dp), parameter :: a = 27 * (R * Tc)**2 / (64 * pc), b = R * Tc / (8 * pc)

    integer :: dims, cells(3), steps, step
    real(dp) :: origin(3), length(3), dt
    namelist /job/ dims, cells, origin, length, dt, steps

    character(4096) :: folder
    real(dp), allocatable :: state(:, :, :, :), stage(:, :, :, :) ! rho, rho u, rho E in each cell

    call get_command_argument(1, folder)
    call read_job()
    do step = 1, steps
        stage = state + dt * rate_of(state)
        state = (state + stage + dt * rate_of(stage)) / 2
    end do
    call write_result()

contains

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

    pure function euler_flux(q, d) result(f)
        real(dp), intent(in) :: q(5)
        integer, intent(in) :: d
        real(dp) :: f(5), p
        p = q(1) * R * q(5) / (1 - b * q(1)) - a * q(1)**2
        f = conserved(q) * q(1 + d)
        f(1 + d) = f(1 + d) + p
        f(5) = f(5) + p * q(1 + d)
    end function

    pure real(dp) function wave_speed(q, d)
        real(dp), intent(in) :: q(5)
        integer, intent(in) :: d
        wave_speed = abs(q(1 + d)) + sqrt((1 + R / cv) * R * q(5) / (1 - b * q(1))**2 - 2 * a * q(1))
    end function

    pure function face_flux(left, right, d) result(f)
        real(dp), intent(in) :: left(5), right(5)
        integer, intent(in) :: d
        real(dp) :: f(5), speed
        speed = max(wave_speed(left, d), wave_speed(right, d))
        f = (euler_flux(left, d) + euler_flux(right, d)) / 2
        f = f - speed / 2 * (conserved(right) - conserved(left))
    end function

    ! Van Leer's monotonized central limiter.
    elemental real(dp) function slope(before, after)
        real(dp), intent(in) :: before, after
        slope = sign(min(2 * abs(before), 2 * abs(after), abs(before + after) / 2), after)
        if (before * after <= 0) slope = 0
    end function

    ! What the faces along direction d bring to one periodic line of cells.
    pure function line_rate(line, d) result(rate)
        real(dp), intent(in) :: line(:, :)
        integer, intent(in) :: d
        real(dp), dimension(5, size(line, 2)) :: rate, q, half, flux
        integer :: i, next
        do i = 1, cells(d)
            q(:, i) = primitive(line(:, i))
        end do
        half = slope(q - cshift(q, -1, 2), cshift(q, 1, 2) - q) / 2
        do i = 1, cells(d)
            next = modulo(i, cells(d)) + 1
            flux(:, i) = face_flux(q(:, i) + half(:, i), q(:, next) - half(:, next), d)
        end do
        rate = (cshift(flux, -1, 2) - flux) * cells(d) / length(d)
    end function

    pure function rate_of(c) result(rate)
        real(dp), intent(in) :: c(:, :, :, :)
        real(dp), allocatable :: rate(:, :, :, :)
        integer :: i, j, k
        allocate (rate, mold=c)
        do concurrent(j=1:cells(2), k=1:cells(3))
            rate(:, :, j, k) = line_rate(c(:, :, j, k), 1)
        end do
        do concurrent(i=1:cells(1), k=1:cells(3), dims >= 2)
            rate(:, i, :, k) = rate(:, i, :, k) + line_rate(c(:, i, :, k), 2)
        end do
        do concurrent(i=1:cells(1), j=1:cells(2), dims == 3)
            rate(:, i, j, :) = rate(:, i, j, :) + line_rate(c(:, i, j, :), 3)
        end do
    end function

    subroutine read_job()
        integer :: file, i, j, k
        real(dp) :: x(3), q(5)
        open (newunit=file, file=trim(folder)//'/job.nml', action='read')
        read (file, nml=job)
        close (file)
        allocate (state(5, cells(1), cells(2), cells(3)))
        open (newunit=file, file=trim(folder)//'/initial.csv', action='read')
        read (file, *)
        do k = 1, cells(3)
            do j = 1, cells(2)
                do i = 1, cells(1)
                    read (file, *) x, q
                    state(:, i, j, k) = conserved(q)
                end do
            end do
        end do
        close (file)
    end subroutine

    subroutine write_result()
        integer :: file, i, j, k
        real(dp) :: q(5)
        open (newunit=file, file=trim(folder)//'/final.csv', action='write')
        write (file, '(a)') 'rho u v w e'
        do k = 1, cells(3)
            do j = 1, cells(2)
                do i = 1, cells(1)
                    q = primitive(state(:, i, j, k))
                    write (file, '(5es25.16e3)') q(1:4), e_zero + cv * q(5) - a * q(1)
                end do
            end do
        end do
        close (file)
    end subroutine

end program
