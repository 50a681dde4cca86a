! Exact solutions of the Euler equations, and the states of any gas, for Fortran 2018.
! A .mod file suits one compiler only, so compile this file with your program, and link -lecflux.
!
! A call that fails stops the program with the cause, unless it is given `stat`: then that is not
! zero, and `errmsg` has the cause. Arrays may have any rank, and must agree in size.
module ecflux
    use, intrinsic :: iso_c_binding
    implicit none
    private
    public :: ecf_gas_create, ecf_gas_free, ecf_gas_states
    public :: ecf_exact_create, ecf_exact_free, ecf_exact_states, ecf_exact_sources

    ! The two properties that fix a state, in the order of the arguments.
    integer, parameter, public :: ECF_RHO_T = 0, ECF_RHO_P = 1, ECF_RHO_E = 2, ECF_RHO_S = 3, &
                                  ECF_P_T = 4, ECF_P_S = 5, ECF_H_S = 6, ECF_P_H = 7

    type, public :: ecf_gas
        type(c_ptr), private :: handle = c_null_ptr
    end type

    type, public :: ecf_exact
        type(c_ptr), private :: handle = c_null_ptr
    end type

    type, bind(c), public :: ecf_state
        real(c_double) :: rho, T, p, e, h, s, cv, cp, c
    end type

    type, bind(c), public :: ecf_exact_state
        real(c_double) :: rho, velocity(3), T, p, e, s
    end type

    type, bind(c), public :: ecf_conserved
        real(c_double) :: mass, momentum(3), energy
    end type

    type, bind(c) :: gas_spec
        type(c_ptr) :: fluid = c_null_ptr, eos = c_null_ptr
        real(c_double) :: energy_offset = 0
        type(c_ptr) :: reserved(4) = c_null_ptr
    end type

    type, bind(c) :: exact_spec
        type(c_ptr) :: name = c_null_ptr, gas = c_null_ptr
        integer(c_int) :: dims = 0
        type(c_ptr) :: parameters = c_null_ptr
        type(c_ptr) :: reserved(4) = c_null_ptr
    end type

    integer, parameter :: message_size = 1024
    integer(c_int), parameter :: invalid = 1
    character(*), parameter :: unequal = 'the arrays differ in size'//c_null_char

    abstract interface
        integer(c_int) function create_function(spec, object, error) bind(c)
            import
            type(c_ptr), value :: spec
            type(c_ptr), intent(out) :: object
            character(kind=c_char), intent(inout) :: error(*)
        end function

        subroutine free_function(object) bind(c)
            import
            type(c_ptr), value :: object
        end subroutine

        integer(c_int) function points_function(exact, time, count, x, y, z, values, error) bind(c)
            import
            type(c_ptr), value :: exact, x, y, z, values
            real(c_double), value :: time
            integer(c_size_t), value :: count
            character(kind=c_char), intent(inout) :: error(*)
        end function

        integer(c_int) function pairs_function(gas, inputs, count, first, second, states, error) &
            bind(c)
            import
            type(c_ptr), value :: gas, first, second, states
            integer(c_int), value :: inputs
            integer(c_size_t), value :: count
            character(kind=c_char), intent(inout) :: error(*)
        end function
    end interface

    procedure(create_function), bind(c, name='ecf_gas_create') :: c_gas_create
    procedure(create_function), bind(c, name='ecf_exact_create') :: c_exact_create
    procedure(free_function), bind(c, name='ecf_gas_free') :: c_gas_free
    procedure(free_function), bind(c, name='ecf_exact_free') :: c_exact_free
    procedure(points_function), bind(c, name='ecf_exact_states') :: c_exact_states
    procedure(points_function), bind(c, name='ecf_exact_sources') :: c_exact_sources
    procedure(pairs_function), bind(c, name='ecf_gas_states') :: c_gas_states

contains

    subroutine ecf_gas_create(gas, fluid, eos, energy_offset, stat, errmsg)
        type(ecf_gas), intent(out) :: gas
        character(*), intent(in), optional :: fluid, eos
        real(c_double), intent(in), optional :: energy_offset
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(:, c_char), allocatable, target :: fluid_text, eos_text
        type(gas_spec), target :: spec
        character(message_size, c_char) :: error
        integer(c_int) :: status

        call to_c(fluid, fluid_text, spec%fluid)
        call to_c(eos, eos_text, spec%eos)
        if (present(energy_offset)) spec%energy_offset = energy_offset
        status = c_gas_create(c_loc(spec), gas%handle, error)
        call report(status, error, stat, errmsg)
    end subroutine

    subroutine ecf_gas_free(gas)
        type(ecf_gas), intent(inout) :: gas

        call c_gas_free(gas%handle)
        gas%handle = c_null_ptr
    end subroutine

    subroutine ecf_gas_states(gas, inputs, first, second, states, stat, errmsg)
        type(ecf_gas), intent(in) :: gas
        integer, intent(in) :: inputs
        real(c_double), intent(in), contiguous, target :: first(..), second(..)
        type(ecf_state), intent(inout), contiguous, target :: states(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(message_size, c_char) :: error
        integer(c_int) :: status

        status = invalid
        error = unequal
        if (size(first) == size(states) .and. size(second) == size(states)) &
            status = c_gas_states(gas%handle, int(inputs, c_int), size(states, kind=c_size_t), &
                                  c_loc(first), c_loc(second), c_loc(states), error)
        call report(status, error, stat, errmsg)
    end subroutine

    ! `parameters` is as in 'amplitude=0.1 speed=20'. The gas must outlive the solution.
    subroutine ecf_exact_create(exact, name, gas, dims, parameters, stat, errmsg)
        type(ecf_exact), intent(out) :: exact
        character(*), intent(in) :: name
        type(ecf_gas), intent(in) :: gas
        integer, intent(in), optional :: dims
        character(*), intent(in), optional :: parameters
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(:, c_char), allocatable, target :: name_text, parameters_text
        type(exact_spec), target :: spec
        character(message_size, c_char) :: error
        integer(c_int) :: status

        call to_c(name, name_text, spec%name)
        call to_c(parameters, parameters_text, spec%parameters)
        spec%gas = gas%handle
        if (present(dims)) spec%dims = int(dims, c_int)
        status = c_exact_create(c_loc(spec), exact%handle, error)
        call report(status, error, stat, errmsg)
    end subroutine

    subroutine ecf_exact_free(exact)
        type(ecf_exact), intent(inout) :: exact

        call c_exact_free(exact%handle)
        exact%handle = c_null_ptr
    end subroutine

    subroutine ecf_exact_states(exact, time, states, x, y, z, stat, errmsg)
        type(ecf_exact), intent(in) :: exact
        real(c_double), intent(in) :: time
        type(ecf_exact_state), intent(inout), contiguous, target :: states(..)
        real(c_double), intent(in), contiguous, target :: x(..)
        real(c_double), intent(in), contiguous, target, optional :: y(..), z(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate(c_exact_states, exact, time, c_loc(states), size(states, kind=c_size_t), &
                      x, y, z, stat, errmsg)
    end subroutine

    ! S in dU/dt + div F = S.
    subroutine ecf_exact_sources(exact, time, sources, x, y, z, stat, errmsg)
        type(ecf_exact), intent(in) :: exact
        real(c_double), intent(in) :: time
        type(ecf_conserved), intent(inout), contiguous, target :: sources(..)
        real(c_double), intent(in), contiguous, target :: x(..)
        real(c_double), intent(in), contiguous, target, optional :: y(..), z(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        call evaluate(c_exact_sources, exact, time, c_loc(sources), size(sources, kind=c_size_t), &
                      x, y, z, stat, errmsg)
    end subroutine

    subroutine evaluate(at_points, exact, time, values, count, x, y, z, stat, errmsg)
        procedure(points_function) :: at_points
        type(ecf_exact), intent(in) :: exact
        real(c_double), intent(in) :: time
        type(c_ptr), intent(in) :: values
        integer(c_size_t), intent(in) :: count
        real(c_double), intent(in), target :: x(..)
        real(c_double), intent(in), target, optional :: y(..), z(..)
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg
        character(message_size, c_char) :: error
        type(c_ptr) :: y_address, z_address
        integer(c_int) :: status
        logical :: agree

        agree = size(x, kind=c_size_t) == count
        y_address = c_null_ptr
        z_address = c_null_ptr
        if (present(y)) then
            y_address = c_loc(y)
            agree = agree .and. size(y, kind=c_size_t) == count
        end if
        if (present(z)) then
            z_address = c_loc(z)
            agree = agree .and. size(z, kind=c_size_t) == count
        end if
        status = invalid
        error = unequal
        if (agree) status = at_points(exact%handle, time, count, c_loc(x), y_address, z_address, &
                                      values, error)
        call report(status, error, stat, errmsg)
    end subroutine

    ! The address is null, which means the default, for a text that is absent or blank.
    subroutine to_c(text, storage, address)
        character(*), intent(in), optional :: text
        character(:, c_char), allocatable, target, intent(out) :: storage
        type(c_ptr), intent(out) :: address

        storage = c_null_char
        if (present(text)) storage = trim(text)//c_null_char
        address = c_null_ptr
        if (len(storage) > 1) address = c_loc(storage)
    end subroutine

    subroutine report(status, error, stat, errmsg)
        integer(c_int), intent(in) :: status
        character(*, c_char), intent(in) :: error
        integer, intent(out), optional :: stat
        character(*), intent(inout), optional :: errmsg

        if (present(stat)) stat = status
        if (status == 0) return
        if (.not. present(stat)) error stop 'ecflux: '//error(:index(error, c_null_char) - 1)
        if (present(errmsg)) errmsg = error(:index(error, c_null_char) - 1)
    end subroutine

end module
