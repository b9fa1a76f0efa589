cmake_minimum_required(VERSION 3.22)
project(interface LANGUAGES CXX)

find_package(atwood 0.2 REQUIRED)

add_executable(interface interface.cc)
target_link_libraries(interface PRIVATE atwood::atwood)
